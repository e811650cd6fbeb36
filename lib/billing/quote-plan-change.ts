import type Stripe from "stripe";
import type { SubscriptionWithPlan } from "../access/load-standing";
import type { Actor } from "../accounts/actor";
import { BursarError } from "../bursar-error";
import { isBankDebit } from "../cards/describe-card";
import { cardIdInUse } from "../cards/list-cards";
import { now } from "../now";
import { INTERVALS } from "../plans/intervals";
import type { Offer } from "../plans/list-plans";
import { stripe } from "../stripe/client";
import { dateOf } from "../stripe/fields";
import { billingAction, liveSubscription, NOTHING_CHARGED, type Billing } from "./billing-action";
import { requireOffer } from "./new-subscription";
import { obstacleToChange, refuseIf } from "./obstacles";
import { previewRenewal, quoteChanged, readForPreview } from "./preview-period";
import { billOf, servicePeriod, type Bill } from "./sync/invoice-to-rows";

export type ChangeKind = "upgrade" | "downgrade" | "trial";

export type PlanQuote = {
  kind: ChangeKind;
  subscription: SubscriptionWithPlan;
  price: Offer;
  /** What an upgrade bills now. The other kinds bill nothing. */
  bill: Bill | null;
  nextAmount: number;
  /** A discount could not be counted into `nextAmount`. */
  atMost: boolean;
  nextChargeAt: Date;
  items: Stripe.SubscriptionUpdateParams.Item[];
  /** Unix seconds. Stripe prorates to the second, so the change is made as of the moment that was quoted. */
  quotedAt: number;
  /** With `quotedAt`, it comes back with the confirmation. */
  figures: string;
};

const QUOTE_SECONDS = 30 * 60;

/** A higher plan is an upgrade. Between equals a longer interval is, and then a higher price. */
function kindOfChange(subscription: SubscriptionWithPlan, price: Offer): ChangeKind {
  if (subscription.status === "trialing") return "trial";
  const length = (interval: string): number => INTERVALS.findIndex((one) => one === interval);
  const step =
    price.plan.order - subscription.plan.order ||
    length(price.interval) - length(subscription.interval) ||
    price.amount - subscription.amount;
  return step > 0 ? "upgrade" : "downgrade";
}

/** The billing anchor is not reset on a change of interval: Stripe refuses a fixed proration date together with that. */
export function upgradeParams({ items, quotedAt }: Pick<PlanQuote, "items" | "quotedAt">): {
  items: PlanQuote["items"];
  proration_behavior: "always_invoice";
  proration_date: number;
} {
  return { items, proration_behavior: "always_invoice", proration_date: quotedAt };
}

/** Stripe cannot hold a change back until a debit has arrived, and would hand out the higher plan unpaid. */
async function refuseBankDebit({ tx, customer: stripeId }: Billing, subscription: SubscriptionWithPlan): Promise<void> {
  const customer = await tx.customer.findUniqueOrThrow({ where: { stripeId }, include: { cards: true } });
  const inUse = customer.cards.find((card) => card.stripeId === cardIdInUse(customer, subscription));
  refuseIf(
    isBankDebit(inUse?.brand)
      ? "An upgrade is paid at once, and a bank debit takes days. Make a card your default first."
      : null,
  );
}

export async function quoteChange(
  billing: Billing,
  subscription: SubscriptionWithPlan,
  price: Offer,
  asOf?: number,
): Promise<PlanQuote> {
  refuseIf(obstacleToChange(subscription));
  if (price.stripeId === subscription.stripePriceId) throw new BursarError("not_now", "You are on this plan already.");
  if (price.currency !== subscription.currency) {
    const own = subscription.currency.toUpperCase();
    throw new BursarError(
      "currency_mismatch",
      `You are billed in ${own}, and a subscription cannot change its currency. Choose a price in ${own}.`,
    );
  }
  const { live, item } = await readForPreview(subscription);
  const present = Math.max(item.current_period_start, Math.floor((await now()).getTime() / 1000));
  const quotedAt = asOf ?? present;
  // The browser sends the moment back, and a later one would be cheaper.
  if (quotedAt > present || quotedAt < Math.max(item.current_period_start, present - QUOTE_SECONDS))
    throw quoteChanged();

  const kind = kindOfChange(subscription, price);
  if (kind === "upgrade") await refuseBankDebit(billing, subscription);
  const items = [{ id: item.id, price: price.stripeId, quantity: item.quantity }];
  const preview =
    kind === "upgrade"
      ? await stripe().invoices.createPreview({
          subscription: live.id,
          subscription_details: upgradeParams({ items, quotedAt }),
        })
      : null;
  const plans = new Map([[price.plan.stripeProductId, price.plan]]);
  const nextChargeAt = dateOf((preview && servicePeriod(preview, plans)?.end) ?? item.current_period_end);

  const renewal = { price: price.stripeId, quantity: item.quantity, at: nextChargeAt, billedBefore: preview !== null };
  const { invoice: next, atMost } = await previewRenewal(billing.customer, live, renewal);
  const balanceAfter = next.starting_balance + (preview ? preview.total - preview.amount_due : 0);
  const nextAmount = Math.max(0, next.total + balanceAfter);
  const figures = `${kind}/${preview?.amount_due ?? 0}/${nextAmount}/${nextChargeAt.getTime()}`;
  return {
    kind,
    subscription,
    price,
    bill: preview && billOf(preview),
    nextAmount,
    atMost,
    nextChargeAt,
    items,
    quotedAt,
    figures,
  };
}

export function quotePlanChange(actor: Actor, priceId: unknown): Promise<PlanQuote> {
  return billingAction(actor, NOTHING_CHARGED, async (billing) =>
    quoteChange(billing, await liveSubscription(billing), await requireOffer(priceId)),
  );
}
