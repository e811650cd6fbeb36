import { db, type Tx } from "../../db/client";

/** Whether an import that is under way has yet to deal with this customer. */
export async function awaitsImport(stripeId: string): Promise<boolean> {
  const running = { kind: "stripe", status: "running", dryRun: false } as const;
  return (await db().importedCustomer.count({ where: { import: running, stripeId, outcome: null } })) > 0;
}

/** Whether this address pays for a plan under a customer that the last import has not brought in. */
export async function paysOutside(tx: Tx, email: string): Promise<boolean> {
  const last = await tx.import.findFirst({ where: { kind: "stripe", dryRun: false }, orderBy: { id: "desc" } });
  if (!last) return false;
  const unsettled = [{ outcome: null }, { outcome: "conflict" as const }];
  const paying = await tx.importedCustomer.findMany({
    where: { importId: last.id, email, renewing: { gt: 0 }, OR: unsettled },
  });
  const linked = await tx.customer.count({ where: { stripeId: { in: paying.map(({ stripeId }) => stripeId) } } });
  return linked < paying.length;
}
