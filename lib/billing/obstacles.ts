import { BursarError } from "../bursar-error";
import type { Subscription } from "../db/generated/client";

const DISPUTED = "A payment for this subscription is disputed, so it cannot be changed or renewed.";

export function obstacleToResume({ disputeOpen, suspendedUntil, periodEnd }: Subscription): string | null {
  return disputeOpen || (suspendedUntil && suspendedUntil >= periodEnd) ? DISPUTED : null;
}

/** Why a subscription cannot change its plan now, with what to do about it. Null when it can. */
export function obstacleToChange(subscription: Subscription): string | null {
  const { status, paused, pausesAt, paidThrough, periodEnd, endsAt } = subscription;
  // Stripe would credit unused time that the bank has taken back.
  if (obstacleToResume(subscription)) return DISPUTED;
  if (paused || pausesAt) return "Your subscription is paused, or about to be. Resume it first.";
  if (status !== "active" && status !== "trialing")
    return "A payment is still open. Settle it on your account page first.";
  if (endsAt) return "Your subscription is set to end. Resume it first.";
  // Stripe would credit time that was never paid for.
  if (status === "active" && (!paidThrough || paidThrough < periodEnd)) {
    return subscription.collecting
      ? "Your renewal is being collected. Try again when it is paid."
      : "This period was not billed. Cancel the subscription, and then choose any plan.";
  }
  return null;
}

/** A schedule's next phase would drop a new discount, and an unpaid upgrade was priced without it. */
export function obstacleToDiscount(subscription: Subscription): string | null {
  if (subscription.scheduledPriceId || subscription.pendingPriceId)
    return "A change of plan is waiting. Undo or finish that first.";
  return obstacleToChange(subscription);
}

export function obstacleToPause(subscription: Subscription): string | null {
  return subscription.status === "trialing" ? "A trial cannot be paused." : obstacleToDiscount(subscription);
}

export function refuseIf(obstacle: string | null): void {
  if (obstacle) throw new BursarError("not_now", obstacle);
}
