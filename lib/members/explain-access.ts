import { accessEnd, type Grace } from "../access/access";
import type { SubscriptionWithPlan } from "../access/load-standing";
import type { Overview } from "../billing/overview";
import { formatDate } from "../locale";

type Facts = Pick<Overview, "access" | "paidAccess" | "subscription" | "paidBy" | "complimentary" | "phase">;

function whyOpen(
  { keptUntil, status, paidThrough, endsAt, paused, pausesAt, stoppedByDispute }: SubscriptionWithPlan,
  until: Date,
  on: (date: Date) => string,
): string {
  if (Number(keptUntil) === Number(until)) return "they paid for it before an upgrade whose payment is disputed";
  if (status === "trialing") return `they are on a free trial${endsAt ? ", which is cancelled" : ""}`;
  if (endsAt)
    return `${stoppedByDispute ? "a dispute has stopped its renewal" : "it is set to end"}, and the time that they paid for is not over`;
  if (paused || pausesAt) return "their subscription pauses when the time that they paid for is over";
  if (status === "past_due") return "a payment has failed, and they are in their days of grace";
  return paidThrough && paidThrough < until
    ? `they have paid through ${on(paidThrough)}, and days of grace follow`
    : "they have paid up to then";
}

function whyClosed({ subscription, phase }: Facts, grace: Grace, on: (date: Date) => string): string {
  if (!subscription) return "they have never subscribed";
  const { plan, endsAt, paidThrough } = subscription;
  const ranOut = accessEnd(subscription, grace);
  switch (phase) {
    case "ended":
      return `their ${plan.name} subscription ended${endsAt ? ` on ${on(endsAt)}` : ""}`;
    case "disputed":
      return `the payment for their time on ${plan.name} is disputed`;
    case "overdue":
      return `a payment for ${plan.name} failed, and ${ranOut ? `their access ran out on ${on(ranOut)}` : "Stripe has stopped trying"}`;
    case "paused":
      return `their ${plan.name} subscription is paused`;
    case "unbilled":
      return `this period of ${plan.name} was not billed`;
    default:
      return paidThrough
        ? `they paid through ${on(paidThrough)}, and the next payment has not arrived`
        : `their first payment for ${plan.name} has not arrived`;
  }
}

/** One plain sentence on why a member has a plan's lessons or has not. */
export function explainAccess(facts: Facts, grace: Grace, locale: string): string {
  const { access, paidAccess, paidBy, complimentary } = facts;
  const on = (date: Date): string => formatDate(date, locale);
  // Complimentary access is given by its last day, and ends at the midnight after it.
  const lastDay = complimentary?.until && on(new Date(complimentary.until.getTime() - 1));
  if (!access.premium) {
    const lapsed = lastDay ? `, and their complimentary access ended on ${lastDay}` : "";
    return `Has no paid plan’s lessons, because ${whyClosed(facts, grace, on)}${lapsed}.`;
  }
  const { plan, until } = access;
  return paidBy && until && paidAccess.plan?.id === plan.id && Number(paidAccess.until) === Number(until)
    ? `Has the lessons of ${plan.name} until ${on(until)}, because ${whyOpen(paidBy, until, on)}.`
    : `Has the lessons of ${plan.name} ${lastDay ? `until ${lastDay}` : "without end"}, because they were given complimentary access.`;
}
