import { BursarError } from "../../bursar-error";
import { db } from "../../db/client";
import type { ImportedCustomer } from "../../db/generated/client";
import { log } from "../../log";
import { describeError, isStripeError, reasonOf } from "../../stripe/errors";
import { patiently } from "../../stripe/patiently";
import { importCustomer } from "./import-customer";
import { listNextPage } from "./list-account";
import { TWO_SUBSCRIPTIONS } from "./place-customer";
import { adoptProduct } from "./products";
import { LISTING_STEPS, type Options, readImport, type Progress } from "./stripe-import";

const AT_ONCE = 4;
const BATCH = 100;

/** What Stripe refuses about one customer does not stop the others. A wrong key would be refused for all. */
async function importOrReport(customer: ImportedCustomer, dryRun: boolean): Promise<void> {
  await patiently(() => importCustomer(customer, dryRun)).catch(async (error: unknown) => {
    if (!isStripeError(error) || error.type !== "StripeInvalidRequestError") throw error;
    const { importId, stripeId } = customer;
    await db().importedCustomer.updateMany({
      where: { importId, stripeId },
      data: { outcome: "conflict", conflict: `Stripe refused: ${reasonOf(error)}` },
    });
  });
}

/** A member's next sync would take a subscription to a new plan for a duplicate, and cancel it. */
async function adoptProducts(importId: string, { products }: Options): Promise<void> {
  const doubles = await db().importedCustomer.findMany({ where: { importId, renewing: { gt: 1 } } });
  const members = await db().customer.findMany({
    where: { stripeId: { in: doubles.map(({ stripeId }) => stripeId) } },
  });
  const plans = await db().plan.count({ where: { stripeProductId: { in: products.map(({ id }) => id) } } });
  if (members.length > 0 && plans < products.length) {
    const ids = members.map(({ stripeId }) => stripeId).join(", ");
    throw new BursarError(
      "already_subscribed",
      `Nothing was imported, because of these members: ${ids}. ${TWO_SUBSCRIPTIONS}`,
    );
  }
  for (const product of products) await patiently(() => adoptProduct(product.id));
}

async function importMembers(importId: string, dryRun: boolean): Promise<void> {
  const waiting = { where: { importId, outcome: null }, orderBy: { stripeId: "asc" }, take: BATCH } as const;
  for (let batch: ImportedCustomer[]; (batch = await db().importedCustomer.findMany(waiting)).length > 0;) {
    const failures: unknown[] = [];
    const lane = async (): Promise<void> => {
      for (let customer; failures.length === 0 && (customer = batch.pop());) {
        await importOrReport(customer, dryRun).catch((error: unknown) => failures.push(error));
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, lane));
    if (failures.length > 0) throw failures[0];
    // A sign of life, for the page that follows it.
    await db().import.update({ where: { id: importId }, data: { updatedAt: new Date() } });
  }
}

/** Takes an import from wherever it stands to its end. A failure is recorded on it, and not thrown. */
export async function runStripeImport(id: string): Promise<void> {
  const { status, dryRun, options } = await readImport(id);
  if (status !== "running") return;
  try {
    while (LISTING_STEPS.includes((await readImport(id)).progress.step)) await patiently(() => listNextPage(id));
    if ((await readImport(id)).progress.step === "products") {
      if (!dryRun) await adoptProducts(id, options);
      await db().import.update({ where: { id }, data: { progress: { step: "members" } satisfies Progress } });
    }
    await importMembers(id, dryRun);
    await db().import.update({ where: { id }, data: { status: "done" } });
  } catch (error) {
    log.error({ err: error, importId: id }, "An import from Stripe failed");

    await db().import.updateMany({
      where: { id, status: "running" },
      data: { status: "failed", error: describeError(error) },
    });
  }
}
