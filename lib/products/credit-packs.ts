import { z } from "zod";
import { requireAdmin, type Actor } from "../accounts/actor";
import { BursarError, parseInput } from "../bursar-error";
import { db } from "../db/client";
import type { Prisma, Product } from "../db/generated/client";
import { currencyField, readAmount } from "../money/amount-fields";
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
  const { id: sellerId } = requireAdmin(actor);
  const { id, ...fields } = parseInput(schema, input);
  const created = await db().product.createManyAndReturn({
    data: { id, sellerId, kind: "credits", ...fields },
    skipDuplicates: true,
  });
  return created[0] ?? changePack(id, { ...fields, revision: { increment: 1 } });
}

export async function archiveCreditPack(actor: Actor, id: string, archived: boolean): Promise<Product> {
  requireAdmin(actor);
  return changePack(id, { archived });
}

async function changePack(id: string, data: Prisma.ProductUpdateManyMutationInput): Promise<Product> {
  const [pack] = isIdentifier(id)
    ? await db().product.updateManyAndReturn({ where: { id, kind: "credits" }, data })
    : [];
  if (!pack) throw new BursarError("not_found", "There is no such pack.");
  return pack;
}

export function listCreditPacks(actor: Actor): Promise<Product[]> {
  requireAdmin(actor);
  return db().product.findMany({ where: { kind: "credits" }, orderBy: [{ archived: "asc" }, { credits: "asc" }] });
}
