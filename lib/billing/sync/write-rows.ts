import type Stripe from "stripe";
import type { Tx } from "../../db/client";
import type { Customer, Invoice, Subscription } from "../../db/generated/client";
import { holds } from "../../db/holds";
import { queueJob } from "../../jobs/queue";
import { isWithoutMail } from "../../mail/queue-mail";
import { dateOf, expanded, idOf } from "../../stripe/fields";
import { failedStart } from "../close-failed-start";
import { invoiceFields, subscriptionIdOf } from "./invoice-to-rows";
import { needsConfirmation } from "./payment-to-rows";
import type { NextAmount } from "./read-next-amounts";
import type { Reading } from "./read-stripe";
import { subscriptionFields, type Plans } from "./subscription-to-rows";
import { writeMoney, type MoneyNews, type Movement } from "./write-money";
import { writeOrders, type OrderChange } from "./write-orders";
import { writeSuspension } from "./write-suspension";

/** What a sync changed that someone has to hear of. */
export type News = MoneyNews & {
  orders: OrderChange[];
  /** Subscriptions that have their first paid invoice, which for a trial is one of zero. */
  started: Subscription[];
  received: (Movement & { invoice: Invoice })[];
  failed: Invoice[];
  /** `occasion` tells this change from an earlier one just like it. */
  changes: { kind: "plan" | "ending"; subscriptionId: string; occasion: string; at: Date }[];
};

export async function writeRows(tx: Tx, customer: Customer, plans: Plans, reading: Reading): Promise<News> {
  const { userId } = customer;
  const news: News = { started: [], received: [], failed: [], changes: [], movements: [], disputes: [], orders: [] };

  const subscriptions = new Map<string, Subscription>();
  for (const subscription of reading.subscriptions) {
    const row = await writeSubscription(
      tx,
      { userId, plans, news },
      subscription,
      reading.nextAmounts.get(subscription.id),
    );
    if (row) subscriptions.set(row.stripeId, row);
  }

  for (const invoice of reading.invoices) {
    const payments = reading.payments.filter((one) => one.invoiceId === invoice.id);
    const unpaid = invoice.status === "open" ? payments[0]?.payment : undefined;
    const underway = payments.some(({ payment }) => ["processing", "succeeded"].includes(payment.status));
    const failing =
      invoice.status === "open" &&
      !underway &&
      (invoice.attempt_count > 0 || Boolean(unpaid && needsConfirmation(unpaid)));
    const fields = {
      // Never unset: an invoice that is paid by hand keeps no trace of its failure.
      ...(invoice.billing_reason === "subscription_cycle" &&
        (failing || invoice.attempt_count > 1) && { wasOverdue: true }),
      ...invoiceFields(invoice, plans),
      needsConfirmation: unpaid ? needsConfirmation(unpaid) : false,
      failureReason: unpaid?.last_payment_error?.message ?? null,
    };
    const subscriptionId = subscriptions.get(subscriptionIdOf(invoice) ?? "")?.id;
    const row = await tx.invoice.upsert({
      where: { stripeId: invoice.id },
      create: { ...fields, userId, subscriptionId },
      // An invoice keeps the name that its plan had when it was issued.
      update: { ...fields, description: undefined, subscriptionId },
    });
    const links = { userId, invoiceId: row.id, description: row.description };
    for (const payment of payments) await writeMoney(tx, links, payment, news);
    for (const movement of news.movements) {
      const { invoiceId, kind, status } = movement;
      if (invoiceId === row.id && kind === "payment" && status === "succeeded")
        news.received.push({ ...movement, invoice: row });
    }
    if (failing) news.failed.push(row);
  }

  for (const subscription of subscriptions.values()) {
    await writePaidThrough(tx, subscription, news);
    await writeSuspension(tx, subscription);
    if (!subscription.paidThrough && (await failedStart(tx, subscription)))
      await queueJob(tx, "close-failed-start", { subscriptionId: subscription.id, silent: isWithoutMail() });
  }
  await writeOrders(tx, customer, reading.orders, news);
  return news;
}

async function writeSubscription(
  tx: Tx,
  { userId, plans, news }: { userId: string; plans: Plans; news: News },
  subscription: Stripe.Subscription,
  next: NextAmount | undefined,
): Promise<Subscription | null> {
  const where = { stripeId: subscription.id };
  const fields = subscriptionFields(subscription, plans);
  if (!fields) {
    // If we had it, it was moved to another product in the Dashboard. Its invoices and transactions stay.
    await tx.subscription.deleteMany({ where });
    return null;
  }
  if (fields.trialEnd) {
    await tx.user.updateMany({ where: { id: userId, trialUsedAt: null }, data: { trialUsedAt: fields.startedAt } });
  }
  // A change to a price that no plan of ours has is one that we cannot describe.
  const known = async (stripeId: string | null): Promise<string | null> =>
    stripeId && (await tx.price.count({ where: { stripeId } })) ? stripeId : null;
  const data = {
    ...fields,
    ...(next ?? { nextAmount: fields.amount, nextAmountBasis: null }),
    scheduledPriceId: await known(fields.scheduledPriceId),
    pendingPriceId: await known(fields.pendingPriceId),
  };
  const before = await tx.subscription.findUnique({ where });
  if (before && holds(before, data)) return before;
  const row = await tx.subscription.upsert({ where, create: { ...data, userId }, update: data });

  if (
    before?.pendingPriceId &&
    !row.pendingPriceId &&
    (await tx.heldSchedule.count({ where: { subscriptionId: row.id } }))
  ) {
    await queueJob(tx, "restore-schedule", { subscriptionId: row.id });
  }
  if (before?.paidThrough && before.stripePriceId !== row.stripePriceId) {
    const occasion = `${row.stripePriceId}:${idOf(subscription.latest_invoice)}`;
    news.changes.push({
      kind: "plan",
      subscriptionId: row.id,
      occasion,
      at: dateOf(expanded(subscription.latest_invoice)?.created ?? subscription.created),
    });
  }
  if (before?.paidThrough && !before.endsAt && row.endsAt && !row.stoppedByDispute) {
    news.changes.push({
      kind: "ending",
      subscriptionId: row.id,
      occasion: `${subscription.canceled_at}`,
      at: row.cancelledAt ?? row.endsAt,
    });
  }
  return row;
}

async function writePaidThrough(tx: Tx, subscription: Subscription, news: News): Promise<void> {
  const latestPaid = await tx.invoice.findFirst({
    where: { subscriptionId: subscription.id, status: "paid", periodStart: { not: null } },
    orderBy: [{ periodStart: "desc" }, { issuedAt: "desc" }, { id: "desc" }],
  });
  const { trialEnd } = subscription;
  const { periodStart = null, periodEnd = null, total } = latestPaid ?? {};
  // The invoice of a trial that was cut short still names its first end.
  const cutShort =
    total === 0 && trialEnd && periodStart && periodEnd && periodStart < trialEnd && trialEnd < periodEnd;
  const paidThrough = cutShort ? trialEnd : periodEnd;
  if (paidThrough?.getTime() === subscription.paidThrough?.getTime()) return;
  const row = await tx.subscription.update({ where: { id: subscription.id }, data: { paidThrough } });
  if (!subscription.paidThrough) news.started.push(row);
}
