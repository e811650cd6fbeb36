import { IN_FORCE } from "../access/ownership";
import { withBilling } from "../billing/billing-action";
import { db, type Tx } from "../db/client";
import type { Order } from "../db/generated/client";
import { queueMail } from "../mail/queue-mail";
import { stripe } from "../stripe/client";
import { writeOnce } from "../stripe/write-once";

/** Why a paid order gives its buyer nothing. An open Checkout or a bank debit can be paid after any of these has happened. */
export async function whyNeedless(tx: Tx, order: Order): Promise<"owned" | "deleted" | null> {
  if (await tx.user.count({ where: { id: order.buyerId, deletedAt: { not: null } } })) return "deleted";
  const { kind, courseId } = await tx.product.findUniqueOrThrow({ where: { id: order.productId } });
  if (kind !== "course") return null;
  if (!courseId) return "deleted";
  const other = {
    userId: order.buyerId,
    courseId,
    AND: [IN_FORCE, { OR: [{ orderId: null }, { orderId: { not: order.id } }] }],
  };
  return !order.gift && (await tx.enrolment.count({ where: other })) ? "owned" : null;
}

/** Safe to run again. */
export async function refundNeedlessOrder(orderId: string): Promise<void> {
  const {
    buyerId,
    stripeCustomerId,
    stripePaymentId: id,
  } = await db().order.findUniqueOrThrow({ where: { id: orderId } });
  await withBilling(buyerId, stripeCustomerId, async ({ tx, sync }) => {
    await sync({ object: "payment", id });
    const order = await tx.order.findUniqueOrThrow({ where: { id: orderId } });
    const reason = order.status === "paid" && (await whyNeedless(tx, order));
    if (!reason) return;
    await writeOnce(tx, { name: `refund:${id}`, intent: [order.refunded] }, (options) =>
      stripe().refunds.create({ payment_intent: id, reason: reason === "owned" ? "duplicate" : undefined }, options),
    );
    await queueMail(tx, buyerId, `needless:${id}`, { kind: "order_needless", description: order.name, reason });
    await sync({ object: "payment", id });
  });
}
