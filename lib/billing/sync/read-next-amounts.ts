import type Stripe from "stripe";
import { canRenew } from "../../access/subscription-state";
import { stripe } from "../../stripe/client";
import { isOutage, isStripeError } from "../../stripe/errors";
import { expanded, idOf } from "../../stripe/fields";
import { digestOf } from "../../stripe/write-once";
import type { Context } from "./read-stripe";
import { subscriptionFields } from "./subscription-to-rows";

function hasAdjustments(subscription: Stripe.Subscription): boolean {
  const { discounts, automatic_tax, default_tax_rates, schedule, items } = subscription;
  const customer = expanded(subscription.customer);
  const onCustomer = customer && !customer.deleted && (customer.balance !== 0 || customer.discount);
  return Boolean(
    onCustomer ||
    discounts.length ||
    automatic_tax.enabled ||
    default_tax_rates?.length ||
    schedule ||
    items.data.length > 1,
  );
}

export type NextAmount = { nextAmount: number; nextAmountBasis: string };

/** All that the next bill depends on, but for invoice items, which have events of their own. */
function basisOf({
  items,
  discounts,
  automatic_tax,
  default_tax_rates,
  schedule,
  latest_invoice,
  customer,
  status,
  cancel_at,
}: Stripe.Subscription): string {
  const { balance, discount, address, tax_exempt, tax_ids } = customer as Stripe.Customer;
  const billed = items.data.map(({ price, quantity, current_period_end, discounts }) => [
    price.id,
    quantity,
    current_period_end,
    discounts,
  ]);
  return digestOf([
    billed,
    discounts.map((one) => idOf(one)),
    automatic_tax,
    default_tax_rates,
    schedule,
    idOf(latest_invoice),
    status,
    cancel_at,
    balance,
    discount,
    address,
    tax_exempt,
    tax_ids,
  ]);
}

/** Asks Stripe for the next bill wherever that may not simply be the price and may have changed, so that no page view has to. */
export async function readNextAmounts(
  { known, plans, hinted }: Context,
  subscriptions: Stripe.Subscription[],
): Promise<Map<string, NextAmount>> {
  const amounts = new Map<string, NextAmount>();
  for (const subscription of subscriptions) {
    const fields = subscriptionFields(subscription, plans);
    if (!fields || !canRenew(fields) || (fields.paused && !fields.resumesAt)) continue;
    // A price changed in the Dashboard leaves prorations for the next bill, and they stay until it comes.
    const row = known.subscriptions.find(({ stripeId }) => stripeId === subscription.id);
    const mayHaveExtras = hinted("next bill").length > 0 || (row && row.nextAmount !== fields.amount);
    if (!mayHaveExtras && !hasAdjustments(subscription)) continue;
    const nextAmountBasis = basisOf(subscription);
    try {
      const unchanged =
        row?.nextAmountBasis === nextAmountBasis && hinted("next bill").length + hinted("everything").length === 0;
      const nextAmount = unchanged
        ? row.nextAmount
        : (await stripe().invoices.createPreview({ subscription: subscription.id })).amount_due;
      amounts.set(subscription.id, { nextAmount, nextAmountBasis });
    } catch (error) {
      // A bill that Stripe cannot foresee, as without an address for tax, must not keep a payment from being booked.
      if (!isStripeError(error) || isOutage(error)) throw error;
    }
  }
  return amounts;
}
