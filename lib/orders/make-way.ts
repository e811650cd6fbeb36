import type Stripe from "stripe";
import type { Billing } from "../billing/billing-action";
import { expireCheckout } from "../billing/open-checkouts";
import { BursarError } from "../bursar-error";
import { refuseSecondCopy } from "../courses/refuse-second-copy";
import { cancelUnconfirmed, UNCONFIRMED } from "./confirm-order";
import type { Purchase } from "./price-purchase";

/**
 * Closes the buyer's other unfinished ways of paying for a product, and only then reads Stripe, so that none of them can
 * be paid between that and the new one. It throws if the purchase would be made twice.
 */
export async function makeWay(
  billing: Billing,
  { product, terms }: Purchase,
  openCheckouts: Stripe.Checkout.Session[],
): Promise<void> {
  const { tx, userId, sync } = billing;
  for (const session of openCheckouts) {
    if (session.metadata?.bursar_product === product.id) await expireCheckout(tx, session);
  }
  await sync("orders");
  const same = { buyerId: userId, productId: product.id };
  for (const order of await tx.order.findMany({ where: { ...same, ...UNCONFIRMED } }))
    await cancelUnconfirmed(billing, order);

  if (await tx.order.count({ where: { ...same, gift: terms.gift, status: "pending" } })) {
    throw new BursarError(
      "payment_pending",
      `Your payment for ${product.name} is still on its way, so nothing more was charged. We will mail you when it arrives.`,
    );
  }
  if (product.courseId && !terms.gift) await refuseSecondCopy(tx, userId, product.courseId);
}
