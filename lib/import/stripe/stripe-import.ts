import { subDays } from "date-fns/subDays";
import { z } from "zod";
import { requireAdmin, type Actor } from "../../accounts/actor";
import { recordAction, type Operator } from "../../audit/record-action";
import { BursarError, fieldError, parseInput } from "../../bursar-error";
import { db, type Tx } from "../../db/client";
import type { Import } from "../../db/generated/client";
import { withLock } from "../../db/with-lock";
import { queueJob } from "../../jobs/queue";
import { explainStripeErrors } from "../../stripe/errors";
import { isIdentifier } from "../../typed-text";
import { findProducts, type FoundProduct } from "./products";

export type Options = { products: { id: string; name: string }[] };

/** The steps, in their order. `cursor` is the last id that a listing step has taken in. */
export type Progress = { step: "customers" | "subscriptions" | "products" | "members"; cursor?: string };

export const LISTING_STEPS: Progress["step"][] = ["customers", "subscriptions"];

export type StripeImport = Omit<Import, "options" | "progress"> & { options: Options; progress: Progress };

export async function readImport(id: string, client: Tx = db()): Promise<StripeImport> {
  const row = isIdentifier(id) && (await client.import.findUnique({ where: { id, kind: "stripe" } }));
  if (!row) throw new BursarError("not_found", "There is no such import.");
  return row as StripeImport;
}

/** Not on a listing that is a day old, nor on one that stood in the way of the products: Stripe has changed since. */
function canGoOn({ status, progress, updatedAt }: Import): boolean {
  const refused = status === "failed" && (progress as Progress).step === "products";
  return status !== "done" && !refused && updatedAt > subDays(new Date(), 1);
}

/** Begins an import. An unfinished one of the same products goes on where it stopped instead. */
export function beginImport(
  by: Operator,
  products: FoundProduct[],
  dryRun: boolean,
  { asJob = false } = {},
): Promise<string> {
  const options: Options = { products: products.map(({ id, name }) => ({ id, name })) };
  const progress: Progress = { step: "customers" };
  return withLock("import from Stripe", async (tx) => {
    const latest = await tx.import.findFirst({ where: { kind: "stripe", dryRun }, orderBy: { id: "desc" } });
    const idsOf = (some: Options): string =>
      some.products
        .map(({ id }) => id)
        .sort()
        .join();
    const unfinished = latest && canGoOn(latest) && idsOf(latest.options as Options) === idsOf(options);
    const { id } = unfinished
      ? await tx.import.update({ where: { id: latest.id }, data: { status: "running", error: null } })
      : await tx.import.create({ data: { kind: "stripe", status: "running", dryRun, options, progress } });
    const action = dryRun ? "Began a dry run of an import from Stripe" : "Began an import from Stripe";
    await recordAction(tx, by, { action, subject: products.map(({ name }) => name).join(", ") });
    if (asJob) await queueJob(tx, "import-stripe", { importId: id });
    return id;
  });
}

export function listProductsToImport(actor: Actor): Promise<FoundProduct[]> {
  requireAdmin(actor);
  return explainStripeErrors("", findProducts);
}

/** Hands the import to the worker, and returns its id. */
export async function startImport(actor: Actor, input: unknown): Promise<string> {
  const admin = requireAdmin(actor);
  const { productIds, dryRun } = parseInput(z.object({ productIds: z.array(z.string()), dryRun: z.boolean() }), input);
  const products = (await listProductsToImport(admin)).filter(({ id, isPlan }) => isPlan || productIds.includes(id));
  if (products.length === 0) throw fieldError("invalid_input", "productIds", "Choose at least one product.");
  return beginImport(admin, products, dryRun, { asJob: true });
}
