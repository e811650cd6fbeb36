import { withCustomerLock } from "../billing/customer-lock";
import type { Hint } from "../billing/sync/read-stripe";
import { syncCustomer } from "../billing/sync/sync-customer";
import { db } from "../db/client";
import type { Customer } from "../db/generated/client";
import { stripe } from "../stripe/client";

/** A database from a backup can lack a customer that was made for one of its users since. The customer's metadata names them. */
async function linkAgain(stripeId: string): Promise<Customer | null> {
  const customer = await stripe().customers.retrieve(stripeId);
  const userId = !customer.deleted && customer.metadata.bursar_user;
  if (!userId || !(await db().user.count({ where: { id: userId } }))) return null;
  return withCustomerLock(userId, async (tx) => {
    await tx.customer.createMany({ data: { stripeId, userId }, skipDuplicates: true });
    await tx.user.updateMany({
      where: { id: userId, stripeCustomerId: null, deletedAt: null },
      data: { stripeCustomerId: stripeId },
    });
    return tx.customer.findUnique({ where: { stripeId } });
  });
}

/** Syncs what the hints name, without mail about what is long past. Returns the member's id, or null if there is none. */
export async function repairCustomer(stripeId: string, hints: Hint[]): Promise<string | null> {
  const customer = (await db().customer.findUnique({ where: { stripeId } })) ?? (await linkAgain(stripeId));
  if (!customer) return null;
  const late: Hint[] = (["late", "cards"] as const).map((object) => ({ object, id: stripeId }));
  await withCustomerLock(customer.userId, (tx) => syncCustomer(tx, stripeId, [...hints, ...late]));
  return customer.userId;
}
