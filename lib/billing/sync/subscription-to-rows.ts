import type Stripe from "stripe";
import { isLive } from "../../access/subscription-state";
import { discountOf, type Discount } from "../../coupons/discount";
import { Prisma, type Plan, type Subscription } from "../../db/generated/client";
import { dateOf, expanded, idOf } from "../../stripe/fields";

/** This site's plans, by the id of their Stripe product. */
export type Plans = Map<string, Plan>;

type Derived =
  | "id"
  | "userId"
  | "paidThrough"
  | "duplicateOfId"
  | "nextAmount"
  | "nextAmountBasis"
  | "discount"
  | "suspendedUntil"
  | "disputeOpen"
  | "keptPlanId"
  | "keptUntil";
type SubscriptionFields = Omit<Subscription, Derived> & { discount: Discount | typeof Prisma.DbNull };

/** The item that is a plan of this site, if any. With several, the highest plan counts. */
export function planItem(
  subscription: Stripe.Subscription,
  plans: Plans,
): { item: Stripe.SubscriptionItem; plan: Plan } | undefined {
  return subscription.items.data
    .flatMap((item) => {
      const plan = plans.get(idOf(item.price.product));
      return plan ? [{ item, plan }] : [];
    })
    .sort((a, b) => b.plan.order - a.plan.order)[0];
}

/** A schedule stays attached after its change has happened, so only a phase or a pause that lies ahead counts. */
function plansAhead(
  subscription: Stripe.Subscription,
): Pick<Subscription, "scheduledPriceId" | "scheduledAt" | "pendingPriceId" | "pausesAt" | "resumesAt"> {
  const present = subscription.items.data.map(({ price }) => price.id);
  const newPrice = (items: { price: string | { id: string } }[] | null | undefined): string | null =>
    items?.map(({ price }) => idOf(price)).find((id) => !present.includes(id)) ?? null;

  const schedule = isLive(subscription) ? expanded(subscription.schedule) : null;
  const next = schedule?.phases.find(
    ({ start_date, items }) => start_date >= (schedule.current_phase?.end_date ?? Infinity) && newPrice(items),
  );
  const { pause, resume } = schedule?.pause_schedules[0] ?? {};
  const resumesAt = resume?.status.type === "scheduled" ? resume.resume_at : subscription.pause_collection?.resumes_at;
  return {
    scheduledPriceId: newPrice(next?.items),
    scheduledAt: dateOf(next?.start_date ?? null),
    pendingPriceId: newPrice(subscription.pending_update?.subscription_items),
    pausesAt: dateOf(pause?.status.type === "scheduled" ? pause.pause_at : null),
    resumesAt: dateOf(resumesAt ?? null),
  };
}

/** Null when none of its items is a plan of this site. */
export function subscriptionFields(subscription: Stripe.Subscription, plans: Plans): SubscriptionFields | null {
  const ours = planItem(subscription, plans);
  if (!ours) return null;

  const { item, plan } = ours;
  // The portal sets only `cancel_at`, and classic billing mode may set only `cancel_at_period_end`.
  const setToEnd = subscription.cancel_at ?? (subscription.cancel_at_period_end ? item.current_period_end : null);
  const invoice = expanded(subscription.latest_invoice);
  const discount = expanded(subscription.discounts[0]);
  const { feedback, reason } = subscription.cancellation_details ?? {};
  const coupon = expanded(discount?.source.coupon);
  return {
    stripeId: subscription.id,
    stripeCustomerId: idOf(subscription.customer),
    stripePriceId: item.price.id,
    planId: plan.id,
    status: subscription.status,
    amount: (item.price.unit_amount ?? 0) * (item.quantity ?? 1),
    currency: subscription.currency,
    interval: item.price.recurring?.interval ?? "month",
    intervalCount: item.price.recurring?.interval_count ?? 1,
    paused: subscription.status === "paused" || Boolean(subscription.pause_collection),
    collecting: invoice?.status === "open" || (invoice?.status === "draft" && Boolean(invoice.auto_advance)),
    startedAt: dateOf(subscription.created),
    periodEnd: dateOf(item.current_period_end),
    trialEnd: dateOf(subscription.trial_end),
    endsAt: dateOf(isLive(subscription) ? setToEnd : subscription.ended_at),
    cardId: idOf(subscription.default_payment_method),
    discount: coupon ? discountOf(coupon) : Prisma.DbNull,
    discountEndsAt: dateOf(discount?.end ?? null),
    cancelledAt: setToEnd || !isLive(subscription) ? dateOf(subscription.canceled_at) : null,
    cancelReason: feedback ?? (reason?.startsWith("payment_") ? reason : null),
    cancelComment: subscription.cancellation_details?.comment ?? null,
    stoppedByDispute: subscription.metadata.bursar_stopped_by ?? null,
    ...plansAhead(subscription),
  };
}
