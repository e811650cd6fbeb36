import { bookCredits, releaseUnlock } from "../../credits/ledger";
import type { Tx } from "../../db/client";
import type { Customer, Order } from "../../db/generated/client";
import { queueJob } from "../../jobs/queue";
import { now } from "../../now";
import { newGiftCode } from "../../orders/gift-codes";
import { describeOrder } from "../../orders/order-terms";
import { whyNeedless } from "../../orders/refund-needless-order";
import { orderFields } from "./order-to-rows";
import type { OrderReading } from "./read-payments";
import { writeMoney, type MoneyNews } from "./write-money";

/** An order whose status has changed, with the row as it was. */
export type OrderChange = { order: Order; before: Order | null; delayed: boolean };

export async function writeOrders(
  tx: Tx,
  { stripeId: stripeCustomerId, userId }: Customer,
  readings: OrderReading[],
  news: MoneyNews & { orders: OrderChange[] },
): Promise<void> {
  for (const reading of readings) {
    const where = { stripePaymentId: reading.payment.id };
    const before = await tx.order.findUnique({ where });
    const fields = orderFields(reading, before !== null);
    if (!fields) continue;
    const paidAt = before?.paidAt ?? (reading.payment.status === "succeeded" ? await now() : null);
    const order = await tx.order.upsert({
      where,
      create: { ...fields, paidAt, stripeCustomerId, buyerId: userId },
      update: { ...fields, paidAt },
    });
    await writeMoney(tx, { userId, orderId: order.id, description: describeOrder(order) }, reading, news);

    if (order.status === before?.status && order.needsConfirmation === before.needsConfirmation) continue;
    news.orders.push({ order, before, delayed: reading.payment.status === "processing" });
    await deliver(tx, order, before);
  }
}

/** Gives the buyer what an order bought. Enrolments and codes follow its status by themselves from then on. */
async function deliver(tx: Tx, order: Order, before: Order | null): Promise<void> {
  const { id: orderId, buyerId: userId, paidAt, quantity } = order;
  if (order.unitCredits) await bookCredits(tx, order);
  // A second copy that was disputed before its refund is owed that again once the dispute is won.
  if (before?.status === "disputed" && order.status === "paid" && (await whyNeedless(tx, order)) === "owned")
    await queueJob(tx, "refund-needless-order", { orderId });
  if (!paidAt || before?.paidAt) return;

  const { courseId } = await tx.product.findUniqueOrThrow({ where: { id: order.productId } });
  if (order.gift) {
    await tx.giftCode.createMany({ data: Array.from({ length: quantity }, () => ({ code: newGiftCode(), orderId })) });
  } else if (courseId) {
    await releaseUnlock(tx, userId, courseId);
    await tx.enrolment.create({ data: { userId, courseId, orderId, createdAt: paidAt } });
  }
  if (await whyNeedless(tx, order)) await queueJob(tx, "refund-needless-order", { orderId });
}
