import { z } from "zod";
import { requireAdmin, type Account, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { BursarError, parseInput } from "../bursar-error";
import { db, type Tx } from "../db/client";
import type { Product } from "../db/generated/client";
import { withLock } from "../db/with-lock";
import { DEFAULT_LOCALE } from "../locale";
import { currencyField, readAmount } from "../money/amount-fields";
import { formatMoney } from "../money/format-money";
import { isIdentifier, line, newIdField, wholeNumber } from "../typed-text";

export const MAX_CREDITS = 100_000;

const schema = z
  .object({
    id: newIdField,
    name: line("Name", 100).min(1, "Enter a name."),
    credits: wholeNumber(1, MAX_CREDITS),
    currency: currencyField,
    amount: z.string("Enter an amount."),
  })
  .transform((pack, context) => ({ ...pack, amount: readAmount(pack, context) }));

/** Creates the pack of that id, or changes it. Credits open every seller's courses, so only admins sell them. */
export async function saveCreditPack(actor: Actor, input: unknown): Promise<Product> {
  const admin = requireAdmin(actor);
  const { id, ...fields } = parseInput(schema, input);
  return changePack(admin, id, (tx, before) =>
    before
      ? tx.product.update({ where: { id }, data: { ...fields, revision: { increment: 1 } } })
      : tx.product.create({ data: { id, sellerId: admin.id, kind: "credits", ...fields } }),
  );
}

export async function archiveCreditPack(actor: Actor, id: string, archived: boolean): Promise<Product> {
  return changePack(requireAdmin(actor), id, (tx, before) =>
    before ? tx.product.update({ where: { id }, data: { archived } }) : Promise.reject(noSuchPack()),
  );
}

const noSuchPack = (): BursarError => new BursarError("not_found", "There is no such pack.");

function factsOf(pack: Product | null): object | null {
  return (
    pack && {
      name: pack.name,
      credits: pack.credits,
      price: formatMoney(pack, DEFAULT_LOCALE),
      archived: pack.archived,
    }
  );
}

async function changePack(
  admin: Account,
  id: string,
  change: (tx: Tx, before: Product | null) => Promise<Product>,
): Promise<Product> {
  if (!isIdentifier(id)) throw noSuchPack();
  return withLock(`pack:${id}`, async (tx) => {
    const before = await tx.product.findUnique({ where: { id } });
    if (before?.kind === "course") throw noSuchPack();
    const pack = await change(tx, before);
    const action = before ? "Edited a pack of credits" : "Created a pack of credits";
    await recordAction(tx, admin, { action, subject: pack.name, before: factsOf(before), after: factsOf(pack) });
    return pack;
  });
}

export function listCreditPacks(actor: Actor): Promise<Product[]> {
  requireAdmin(actor);
  return db().product.findMany({ where: { kind: "credits" }, orderBy: [{ archived: "asc" }, { credits: "asc" }] });
}
