import { accessEnd, type Grace } from "../access/access";
import type { SubscriptionWithPlan } from "../access/load-standing";
import type { Overview } from "../billing/overview";
import { formatDate } from "../locale";

type Facts = Pick<Overview, "access" | "paidAccess" | "subscription" | "complimentary" | "phase">;

function whyOpen(
  { keptUntil, status, paidThrough, endsAt, paused, pausesAt }: SubscriptionWithPlan,
  until: Date,
  on: (date: Date) => string,
): string {
  if (Number(keptUntil) === Number(until)) return "they paid for it before an upgrade whose payment is disputed";
  if (status === "trialing") return `they are on a free trial${endsAt ? ", which they have cancelled" : ""}`;
  if (endsAt) return "they have cancelled, and the time that they paid for is not over";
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
  const { access, paidAccess, subscription, complimentary } = facts;
  const on = (date: Date): string => formatDate(date, locale);
  if (!access.premium) {
    const lapsed = complimentary?.until ? `, and their complimentary access ended on ${on(complimentary.until)}` : "";
    return `Has no paid plan’s lessons, because ${whyClosed(facts, grace, on)}${lapsed}.`;
  }
  const opening = `Has the lessons of ${access.plan.name} ${access.until ? `until ${on(access.until)}` : "without end"}`;
  const paid =
    subscription &&
    access.until &&
    paidAccess.plan?.id === access.plan.id &&
    Number(paidAccess.until) === Number(access.until);
  return `${opening}, because ${paid && access.until ? whyOpen(subscription, access.until, on) : "they were given complimentary access"}.`;
}
