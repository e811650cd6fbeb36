import type Stripe from "stripe";
import { fromMetadata, type OrderTerms } from "../../orders/order-terms";
import { stripe } from "../../stripe/client";
import { unlessMissing } from "../../stripe/errors";
import { expanded, idOf } from "../../stripe/fields";
import { paymentIdsOf } from "./invoice-to-rows";
import { listRecent } from "./list-recent";
import type { Context } from "./read-stripe";

export type PaymentReading = { payment: Stripe.PaymentIntent; refunds: Stripe.Refund[]; disputes: Stripe.Dispute[] };
export type InvoicePaymentReading = PaymentReading & { invoiceId: string };
export type OrderReading = PaymentReading & { terms: OrderTerms; tax: number };

const RECENT_PAYMENTS = 10;

/** Null when Stripe does not have it, or not for this customer. One sync asks for each at most once. */
async function retrieve({ customer, payments }: Context, id: string): Promise<Stripe.PaymentIntent | null> {
  const payment =
    payments.get(id) ??
    (await unlessMissing(stripe().paymentIntents.retrieve(id, { expand: ["latest_charge.refunds"] })));
  if (!payment || idOf(payment.customer) !== customer) return null;
  payments.set(id, payment);
  return payment;
}

async function withMovements({ tx, hinted }: Context, payment: Stripe.PaymentIntent): Promise<PaymentReading> {
  const { id } = payment;
  const charge = expanded(payment.latest_charge);
  const all = { payment_intent: id, limit: 100 };
  // Stripe does not say whether an inquiry, or a dispute that was won, leaves a charge marked as disputed.
  const disputed =
    charge?.disputed || hinted("dispute").includes(id) || (await tx.dispute.count({ where: { stripePaymentId: id } }));
  return {
    payment,
    refunds: charge?.refunds?.has_more
      ? await Array.fromAsync(stripe().refunds.list(all))
      : (charge?.refunds?.data ?? []),
    disputes: disputed ? await Array.fromAsync(stripe().disputes.list(all)) : [],
  };
}

export function hintedPayments({ hinted }: Context): string[] {
  return [...new Set([...hinted("payment"), ...hinted("dispute"), ...hinted("attempt")])];
}

/** A payment that has succeeded changes only through a refund or a dispute, so it is read again only when a hint names it. */
export async function readInvoicePayments(
  context: Context,
  invoices: Stripe.Invoice[],
): Promise<InvoicePaymentReading[]> {
  const readings = [];
  for (const invoice of invoices) {
    for (const id of paymentIdsOf(invoice)) {
      const wanted =
        context.payments.has(id) || [...context.hinted("payment"), ...context.hinted("dispute")].includes(id);
      const unsettled =
        wanted || !(await context.tx.transaction.count({ where: { stripeId: id, status: "succeeded" } }));
      const payment = unsettled ? await retrieve(context, id) : null;
      if (payment) readings.push({ ...(await withMovements(context, payment)), invoiceId: invoice.id });
    }
  }
  return readings;
}

/** The orders among the payments `ids`, those that are pending, and on request the newest few. Oldest first. */
export async function readOrders(context: Context, ids: string[]): Promise<OrderReading[]> {
  const { tx, customer, hinted, payments } = context;
  const recent =
    hinted("orders").length + hinted("everything").length > 0
      ? await listRecent(context, RECENT_PAYMENTS, (limit) =>
          stripe().paymentIntents.list({ customer, limit, expand: ["data.latest_charge.refunds"] }),
        )
      : null;
  for (const payment of recent?.toReversed() ?? []) payments.set(payment.id, payment);
  const pending = await tx.order.findMany({ where: { stripeCustomerId: customer, status: "pending" } });
  for (const id of [...pending.map(({ stripePaymentId }) => stripePaymentId), ...ids]) await retrieve(context, id);
  if (payments.size === 0) return [];

  const orders = await tx.order.findMany({ where: { stripePaymentId: { in: [...payments.keys()] } } });
  const { marker } = await tx.site.findFirstOrThrow();
  const readings = [];
  for (const payment of [...payments.values()].sort((a, b) => a.created - b.created)) {
    const known = orders.find(({ stripePaymentId }) => stripePaymentId === payment.id);
    // Metadata can be edited in the Dashboard, which must not change what was bought.
    const terms = known
      ? { ...known, taxed: payment.metadata.bursar_taxed === "true" }
      : fromMetadata(payment.metadata, marker);
    if (!terms || !(known || (await tx.product.count({ where: { id: terms.productId } })))) continue;
    const tax = terms.taxed && !known?.paidAt ? await readTax(payment) : (known?.tax ?? 0);
    readings.push({ ...(await withMovements(context, payment)), terms, tax });
  }
  return readings;
}

/** Only its Checkout knows how much of a payment is tax. */
async function readTax({ id }: Stripe.PaymentIntent): Promise<number> {
  const { data } = await stripe().checkout.sessions.list({ payment_intent: id, limit: 1 });
  return data[0]?.total_details?.amount_tax ?? 0;
}
