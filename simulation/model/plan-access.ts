// The access table of docs/billing.md, worked out from Stripe's objects. Times are in seconds.

const DAY = 86_400;
const GRACE_DAYS = { week: 1, month: 3, year: 14, trial: 1 };

export const hasEnded = ({ status }) => ["canceled", "incomplete_expired"].includes(status);
export const isSetToEnd = ({ cancel_at, cancel_at_period_end }) => Boolean(cancel_at || cancel_at_period_end);

function isPausing({ status, pause_collection, schedule }) {
  const planned = schedule?.pause_schedules.some(({ pause }) => pause.status.type === "scheduled");
  return status === "paused" || pause_collection || planned;
}

/** The time that each paid invoice bought, oldest first. A line that gives unused time back buys none. */
export function paidPeriods({ invoices }) {
  return invoices
    .filter(({ status }) => status === "paid")
    .flatMap(({ lines, payment }) => {
      const bought = lines.data.findLast(({ amount, description }) => amount >= 0 && !description.startsWith("Unused"));
      return bought ? { ...bought.period, ...bought.pricing.price_details, payment } : [];
    })
    .sort((a, b) => a.start - b.start);
}

function endOfAccess(subscription, latest) {
  const { status, trial_end, cancel_at, item } = subscription;
  const covered = status === "trialing" ? trial_end : latest.end;
  if (isSetToEnd(subscription)) return Math.min(covered, cancel_at ?? item.current_period_end);
  if (isPausing(subscription)) return covered;
  return covered + DAY * GRACE_DAYS[covered <= trial_end ? "trial" : item.price.recurring.interval];
}

function grantOf(subscription, now) {
  const periods = paidPeriods(subscription);
  if (hasEnded(subscription) || ["incomplete", "unpaid"].includes(subscription.status) || !periods.length) return [];
  const until = endOfAccess(subscription, periods.at(-1));

  const suspended = periods.find((one) => one.payment?.disputed && (one.end > now || one === periods.at(-1)));
  if (!suspended) return { product: subscription.item.price.product, until };
  const upgraded = periods.slice(0, periods.indexOf(suspended)).findLast(({ end }) => end > suspended.start);
  return upgraded && !upgraded.payment?.disputed
    ? { product: upgraded.product, until: Math.min(upgraded.end, until) }
    : [];
}

/** The highest plan that is open, and until when, or null for the free plan. */
export function expectedAccess({ subscriptions, complimentary, plans, now }) {
  const grants = subscriptions
    .flatMap((subscription) => grantOf(subscription, now))
    .map(({ product, until }) => ({ plan: plans.find(({ stripeProductId }) => stripeProductId === product), until }));
  if (complimentary) {
    const { planId, lastDay } = complimentary;
    const until = lastDay ? Date.parse(lastDay) / 1000 + DAY : Infinity;
    grants.push({ plan: plans.find(({ id }) => id === planId), until });
  }
  const [best] = grants
    .filter(({ until }) => until > now)
    .sort((a, b) => b.plan.order - a.plan.order || b.until - a.until);
  return best ? { plan: best.plan.name, until: best.until } : null;
}
