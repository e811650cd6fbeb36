import { subDays } from "date-fns/subDays";
import type { Actor } from "../accounts/actor";
import { billingAction, MAY_HAVE_CHANGED, NOTHING_CHARGED, withBilling, type Billing } from "../billing/billing-action";
import type { Confirmation } from "../billing/confirm-payment";
import { db } from "../db/client";
import type { Order, Prisma } from "../db/generated/client";
import { stripe } from "../stripe/client";
import { isOutage } from "../stripe/errors";
import { idOf } from "../stripe/fields";
import { writeOnce } from "../stripe/write-once";
import { findOrder } from "./list-orders";

/** Paid with a saved card, and waiting for 3-D Secure. Stripe cancels a Checkout's payment itself, when that expires. */
export const UNCONFIRMED = {
  status: "pending",
  needsConfirmation: true,
  requestKey: { not: null },
} satisfies Prisma.OrderWhereInput;

/** What the browser needs to take an order through 3-D Secure. Null when it is not waiting for that any more. */
export async function startOrderConfirmation(actor: Actor, orderId: string): Promise<Confirmation | null> {
  const { stripePaymentId: id } = await findOrder(actor, orderId);
  return billingAction(actor, NOTHING_CHARGED, async ({ sync }) => {
    const { status, client_secret: clientSecret, payment_method } = await stripe().paymentIntents.retrieve(id);
    if (status === "requires_action" && clientSecret) return { clientSecret, cardId: idOf(payment_method) };
    await sync({ object: "payment", id });
    return null;
  });
}

export async function cancelUnconfirmed({ tx, sync }: Billing, { stripePaymentId: id }: Order): Promise<void> {
  await writeOnce(tx, { name: `cancel:${id}`, intent: "cancel" }, (options) =>
    stripe().paymentIntents.cancel(id, { cancellation_reason: "abandoned" }, options),
  ).catch((error: unknown) => {
    // Stripe refuses when it was confirmed a moment ago, which the sync then shows.
    if (isOutage(error)) throw error;
  });
  await sync({ object: "payment", id });
}

/** Gives up an order that waits for 3-D Secure. Any other is left as it is. */
export async function abandonOrder(actor: Actor, orderId: string): Promise<void> {
  const { id } = await findOrder(actor, orderId);
  await billingAction(actor, MAY_HAVE_CHANGED, async (billing) => {
    const order = await billing.tx.order.findFirst({ where: { id, ...UNCONFIRMED } });
    if (order) await cancelUnconfirmed(billing, order);
  });
}

/** Stripe would keep an unconfirmed payment open for ever. */
export async function closeStaleOrders(now: Date): Promise<void> {
  for (const order of await db().order.findMany({ where: { ...UNCONFIRMED, createdAt: { lt: subDays(now, 1) } } })) {
    await withBilling(order.buyerId, order.stripeCustomerId, (billing) => cancelUnconfirmed(billing, order));
  }
}
