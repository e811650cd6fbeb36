import { db, type Tx } from "../db/client";
import type { Subscription, Transaction } from "../db/generated/client";
import { queueMail } from "../mail/queue-mail";
import { withBilling } from "./billing-action";
import { cancelNow } from "./cancel-now";

/**
 * The first payment of a subscription that never began. When a first bank debit fails, Stripe voids the invoice but
 * leaves the subscription active: it would stand in the way of a new one, and debit the same account next period.
 */
export async function failedStart(tx: Tx, { id, status }: Subscription): Promise<Transaction | null> {
  if (status !== "active" || (await tx.invoice.count({ where: { subscriptionId: id, status: { not: "void" } } })))
    return null;
  return tx.transaction.findFirst({ where: { kind: "payment", status: "failed", invoice: { subscriptionId: id } } });
}

/** Safe to run again. */
export async function closeFailedStart(subscriptionId: string): Promise<void> {
  const where = { id: subscriptionId };
  const queued = await db().subscription.findUnique({ where });
  if (!queued) return;
  await withBilling(queued.userId, queued.stripeCustomerId, async ({ tx, userId, sync }) => {
    await sync();
    const subscription = await tx.subscription.findUnique({ where });
    const payment = subscription && (await failedStart(tx, subscription));
    if (!payment) return;
    await cancelNow(tx, subscription);
    const { stripeId, description, amount, currency, failureReason: reason } = payment;
    await queueMail(tx, userId, `start-failed:${stripeId}`, {
      kind: "start_failed",
      description,
      money: { amount, currency },
      reason,
    });
  });
}
