import { isLive } from "../access/subscription-state";
import { discounted, type Discount } from "../coupons/discount";
import type { MrrMovement, Subscription, SubscriptionState } from "../db/generated/client";
import type { Recurrence } from "../plans/intervals";

const PER_YEAR: Record<string, number> = { day: 365, week: 52, month: 12, year: 1 };

/** A price as an amount a month, less the discounts that last for ever. Rounded here, so that all sums are exact. */
export function monthlyAmount(
  { amount, interval, intervalCount = 1 }: { amount: number } & Recurrence,
  discounts: Discount[],
): number {
  const net = discounts.filter(({ duration }) => duration === "forever").reduce(discounted, amount);
  return Math.round((net * (PER_YEAR[interval] ?? 12)) / (12 * intervalCount));
}

const STATES: Record<string, SubscriptionState> = {
  trialing: "trial",
  active: "active",
  past_due: "overdue",
  unpaid: "unpaid",
  paused: "paused",
};

export function stateOf(subscription: Pick<Subscription, "status" | "endsAt">): SubscriptionState {
  if (!isLive(subscription)) return "ended";
  const state = STATES[subscription.status] ?? "pending";
  return subscription.endsAt && ["trial", "active", "overdue"].includes(state) ? "ending" : state;
}

export function countsInMrr(state: SubscriptionState): boolean {
  return state === "active" || state === "overdue";
}

/** What a delta means for a subscriber, given all their earlier deltas in that currency. */
export function movementOf(delta: number, earlier: number[]): MrrMovement | null {
  if (delta === 0) return null;
  const before = earlier.reduce((sum, one) => sum + one, 0);
  if (before <= 0) return earlier.some(Boolean) ? "reactivation" : "new";
  if (before + delta <= 0) return "churn";
  return delta > 0 ? "expansion" : "contraction";
}
