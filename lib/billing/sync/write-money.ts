import type { Tx } from "../../db/client";
import type { Dispute, Transaction, TransactionStatus } from "../../db/generated/client";
import { disputeFields, disputeMovement, paymentFields, refundFields } from "./payment-to-rows";
import type { PaymentReading } from "./read-payments";

/** A transaction whose status has changed. `before` is null for a new one. */
export type Movement = Transaction & { before: TransactionStatus | null };

export type MoneyNews = {
  movements: Movement[];
  /** Disputes and inquiries whose status has changed. */
  disputes: (Dispute & { description: string })[];
};

type Links = Pick<Transaction, "userId" | "description"> & ({ invoiceId: string } | { orderId: string });

/** Books a payment with its refunds and disputes. One that nobody has tried to pay makes no row. */
export async function writeMoney(tx: Tx, links: Links, reading: PaymentReading, news: MoneyNews): Promise<void> {
  const { payment, refunds, disputes } = reading;
  const known = await tx.transaction.findMany({ where: { stripePaymentId: payment.id } });
  const paid = paymentFields(payment, known.length > 0);
  if (!paid) return;

  const later = [
    ...refunds.toReversed().map((refund) => refundFields(refund, paid)),
    ...disputes.toReversed().flatMap((dispute) => disputeMovement(dispute, paid) ?? []),
  ];
  for (const fields of [paid, ...later]) {
    const { stripeId } = fields;
    const row = await tx.transaction.upsert({ where: { stripeId }, create: { ...fields, ...links }, update: fields });
    const before = known.find((one) => one.stripeId === stripeId)?.status ?? null;
    if (row.status !== before) news.movements.push({ ...row, before });
  }

  for (const fields of disputes.map((dispute) => disputeFields(dispute, payment.id))) {
    const where = { stripeId: fields.stripeId };
    const before = await tx.dispute.findUnique({ where });
    const row = await tx.dispute.upsert({ where, create: fields, update: fields });
    if (row.status !== before?.status) news.disputes.push({ ...row, description: links.description });
  }
}
