import { isLive } from "../access/subscription-state";
import { db } from "../db/client";
import type { Subscription } from "../db/generated/client";
import { now } from "../now";
import { withBilling, type Billing } from "./billing-action";
import { findOpenInvoice } from "./open-invoice";
import { scheduleDowngrade, schedulePause } from "./scheduled-changes";

/** Puts back a downgrade or a pause that `setScheduleAside` gave up for nothing. Sync first. */
export async function restoreSchedule(billing: Billing, subscriptionId: string): Promise<void> {
  const { tx, sync } = billing;
  const held = await tx.heldSchedule.findUnique({ where: { subscriptionId } });
  const subscription = await tx.subscription.findUnique({ where: { id: subscriptionId } });
  // An upgrade that waits for its payment may yet replace it. The sync asks again when that is decided.
  if (!held || subscription?.pendingPriceId) return;
  // It comes back with the renewal, if the dispute is won.
  if (subscription?.stoppedByDispute && isLive(subscription)) return;

  const samePeriod =
    subscription?.stripePriceId === held.stripePriceId && subscription.periodEnd.getTime() === held.periodEnd.getTime();
  if (samePeriod && hasNothingAhead(subscription) && !(await findOpenInvoice(tx, subscription))) {
    const price = held.scheduledPriceId && (await tx.price.findUnique({ where: { stripeId: held.scheduledPriceId } }));
    if (price) await scheduleDowngrade(billing, subscription, price);
    else if (held.resumesAt && held.resumesAt > (await now()))
      await schedulePause(billing, subscription, held.resumesAt);
    await sync();
  }
  await tx.heldSchedule.delete({ where: { subscriptionId } });
}

function hasNothingAhead(subscription: Subscription): boolean {
  const { endsAt, scheduledPriceId, resumesAt } = subscription;
  return isLive(subscription) && !endsAt && !scheduledPriceId && !resumesAt;
}

/** For a learner who takes a change back on purpose: an older one must not return in its place. */
export async function forgetHeldSchedule({ tx }: Billing, subscriptionId: string): Promise<void> {
  await tx.heldSchedule.deleteMany({ where: { subscriptionId } });
}

export async function restoreScheduleJob(subscriptionId: string): Promise<void> {
  const subscription = await db().subscription.findUnique({ where: { id: subscriptionId } });
  if (!subscription) return;
  await withBilling(subscription.userId, subscription.stripeCustomerId, async (billing) => {
    await billing.sync();
    await restoreSchedule(billing, subscriptionId);
  });
}
