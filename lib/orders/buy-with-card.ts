import { z } from "zod";
import { requireAccount, type Actor } from "../accounts/actor";
import { chargingAction, type Billing } from "../billing/billing-action";
import { listCheckouts } from "../billing/open-checkouts";
import { declined } from "../billing/open-invoice";
import { BursarError, parseInput } from "../bursar-error";
import { requireCardOrDefault } from "../cards/list-cards";
import type { Order } from "../db/generated/client";
import { stripe } from "../stripe/client";
import { isStripeError, reasonOf } from "../stripe/errors";
import { writeOnce } from "../stripe/write-once";
import { explainAmountRefusal } from "./amount-refusal";
import { makeWay } from "./make-way";
import { pricePurchase, purchaseSchema, requestKeyOf, type Purchase } from "./price-purchase";

const schema = purchaseSchema.extend({
  card: z.string().optional(),
  key: z.string("This form is out of date. Reload the page."),
});

/**
 * Charges a saved card. `key` names the click or the call: the same purchase with the same key returns the first one's
 * order, unless that failed. The order is `pending` when the bank wants 3-D Secure. A decline is thrown.
 */
export function buyWithCard(actor: Actor, input: unknown): Promise<Order> {
  return chargingAction(actor, async (billing) => {
    const { tx, userId: buyerId, customer, sync } = billing;
    const { key, card } = parseInput(schema, input);
    const requestKey = requestKeyOf(key, input);
    await sync("orders", "cards");
    const earlier = await tx.order.findFirst({ where: { buyerId, requestKey, status: { not: "failed" } } });
    if (earlier) return earlier;

    const purchase = await pricePurchase(requireAccount(actor), input, requestKey);
    const { stripeId: cardId, expiresAt } = await requireCardOrDefault(billing, card);
    if (purchase.terms.taxed || !expiresAt) {
      const cause = purchase.terms.taxed ? "Tax is worked out in Checkout" : "Only a card can be charged in one step";
      throw new BursarError("checkout_needed", `${cause}, so nothing was charged. Pay through Checkout.`);
    }
    await makeWay(billing, purchase, (await listCheckouts(customer, "payment")).open);

    const stripePaymentId = await charge(billing, purchase, cardId);
    await sync({ object: "payment", id: stripePaymentId });
    const order = await tx.order.findUniqueOrThrow({ where: { stripePaymentId } });
    if (order.status === "failed") throw declined(order.failureReason, "Try another card.");
    return order;
  });
}

/** Returns the PaymentIntent's id, also when the card was declined. */
async function charge({ tx, userId, customer }: Billing, purchase: Purchase, cardId: string): Promise<string> {
  const params = {
    ...purchase.paymentParams,
    amount: purchase.amount,
    currency: purchase.product.currency,
    customer,
    payment_method: cardId,
    confirm: true,
    use_stripe_sdk: true,
    automatic_payment_methods: { enabled: true, allow_redirects: "never" },
  } as const;
  const { requestKey } = purchase.terms;
  const tries = await tx.order.count({ where: { buyerId: userId, requestKey } });
  try {
    const { id } = await writeOnce(tx, { name: `order:${userId}:${requestKey}`, intent: [params, tries] }, (options) =>
      stripe().paymentIntents.create(params, options),
    );
    return id;
  } catch (error) {
    if (!isStripeError(error) || error.type !== "StripeCardError") return explainAmountRefusal(error);
    if (!error.payment_intent) throw declined(reasonOf(error), "Try another card.");
    return error.payment_intent.id;
  }
}
