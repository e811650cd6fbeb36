import type { Order, OrderStatus, TransactionStatus } from "../../db/generated/client";
import { dateOf } from "../../stripe/fields";
import { disputeMovement, paymentFields, refundFields } from "./payment-to-rows";
import type { OrderReading } from "./read-payments";

type OrderFields = Omit<Order, "id" | "buyerId" | "stripeCustomerId" | "paidAt">;

// Money that is on its way back counts as gone. If it fails to leave, the order is paid again.
const stands = (movement: { status: TransactionStatus } | null): boolean =>
  Boolean(movement) && movement?.status !== "failed";

/** Null when nobody has tried to pay it and there is no row to correct. */
export function orderFields(
  { payment, refunds, disputes, terms, tax }: OrderReading,
  recorded: boolean,
): OrderFields | null {
  const paid = paymentFields(payment, recorded);
  if (!paid) return null;
  const refunded = refunds
    .filter((refund) => stands(refundFields(refund, paid)))
    .reduce((sum, { amount }) => sum + amount, 0);
  const disputed = disputes.some((dispute) => stands(disputeMovement(dispute, paid)));
  const settled: OrderStatus = disputed ? "disputed" : refunded >= paid.amount ? "refunded" : "paid";

  const { productId, name, unitAmount, unitCredits, quantity, gift, requestKey } = terms;
  return {
    ...{ productId, name, unitAmount, unitCredits, quantity, gift, requestKey, tax, refunded },
    stripePaymentId: payment.id,
    status: paid.status === "succeeded" ? settled : paid.status,
    total: paid.amount,
    currency: paid.currency,
    needsConfirmation: payment.status === "requires_action",
    failureReason: paid.failureReason,
    createdAt: dateOf(payment.created),
  };
}
