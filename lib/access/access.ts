import { millisecondsInDay } from "date-fns/constants";
import type { Needs, Plan, Site, Subscription } from "../db/generated/client";

export type AccessFacts = Pick<
  Subscription,
  "status" | "interval" | "paused" | "pausesAt" | "trialEnd" | "paidThrough" | "endsAt" | "suspendedUntil"
>;

export type Grace = Pick<Site, "graceDaysWeek" | "graceDaysMonth" | "graceDaysYear" | "graceDaysTrial">;

/** Without `premium`, the learner is on the free plan. With it, `until` is null for complimentary access without end. */
export type Access<P = Plan> =
  { premium: true; plan: P; until: Date | null } | { premium: false; plan: null; until: null };

export const NO_ACCESS = { premium: false, plan: null, until: null } as const;

function graceDays({ status, interval, trialEnd, paidThrough }: AccessFacts, grace: Grace): number {
  const nothingPaidSinceTrial = trialEnd && (!paidThrough || paidThrough <= trialEnd);
  if (status === "trialing" || nothingPaidSinceTrial) return grace.graceDaysTrial;
  if (interval === "year") return grace.graceDaysYear;
  return interval === "month" ? grace.graceDaysMonth : grace.graceDaysWeek;
}

/** The moment at which a subscription stops giving access, past or future. Null if it gives none. */
export function accessEnd(facts: AccessFacts, grace: Grace): Date | null {
  const { status, paused, pausesAt, trialEnd, paidThrough, endsAt } = facts;
  // A list of those that do give access, so that a status which Stripe adds gives none.
  if (!["trialing", "active", "past_due", "paused"].includes(status)) return null;
  const covered = status === "trialing" ? trialEnd : paidThrough;
  if (!covered) return null;
  if (endsAt) return endsAt < covered ? endsAt : covered;
  return paused || pausesAt ? covered : new Date(covered.getTime() + graceDays(facts, grace) * millisecondsInDay);
}

/** Whether the present time was bought with a payment that is disputed. The grace after it was not paid for either. */
export function isSuspended(
  { suspendedUntil, paidThrough }: Pick<Subscription, "suspendedUntil" | "paidThrough">,
  now: Date,
): boolean {
  return Boolean(suspendedUntil && (suspendedUntil > now || !paidThrough || suspendedUntil >= paidThrough));
}

/** What a learner's subscriptions and any complimentary access open at `now`: the highest plan among them. */
export function access<P extends Pick<Plan, "order">>(
  subscriptions: (AccessFacts & { plan: P; keptPlan?: P | null; keptUntil?: Date | null })[],
  now: Date,
  grace: Grace,
  complimentary: { plan: P; until: Date | null } | null = null,
): Access<P> {
  const paid = subscriptions.flatMap((subscription) => {
    const until = accessEnd(subscription, grace);
    if (!until || !isSuspended(subscription, now)) return until ? [{ plan: subscription.plan, until }] : [];
    const { keptPlan, keptUntil } = subscription;
    return keptPlan && keptUntil ? [{ plan: keptPlan, until: keptUntil < until ? keptUntil : until }] : [];
  });
  const endOf = ({ until }: { until: Date | null }): number => until?.getTime() ?? Number.MAX_VALUE;
  const [best] = [...paid, ...(complimentary ? [complimentary] : [])]
    .filter((grant) => endOf(grant) > now.getTime())
    .sort((a, b) => b.plan.order - a.plan.order || endOf(b) - endOf(a));
  return best ? { premium: true, plan: best.plan, until: best.until } : NO_ACCESS;
}

export type Gate = { needs: Needs; plan: Pick<Plan, "order"> | null };

/** Higher plans include lower ones. A gate that needs a plan and names none is opened by any paid plan. */
export function opens(plan: Pick<Plan, "order"> | null, { needs, plan: lowest }: Gate): boolean {
  return needs === "nothing" || (needs === "plan" && plan !== null && plan.order >= (lowest?.order ?? 0));
}
