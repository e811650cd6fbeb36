import type { Tx } from "../../db/client";
import type { Invoice, Subscription } from "../../db/generated/client";
import { queueJob } from "../../jobs/queue";
import { renewalStep, standingDisputes } from "../dispute-renewal";

/** Suspends the time that a subscription's disputed payments bought, and queues the stop or the return of its renewal. */
export async function writeSuspension(tx: Tx, subscription: Subscription): Promise<void> {
  const { id } = subscription;
  const disputes = await standingDisputes(tx, id);
  if (disputes.length > 0 || subscription.suspendedUntil || subscription.disputeOpen) {
    const invoices = disputes.flatMap(({ invoice }) => invoice ?? []);
    const end = Math.max(0, ...invoices.map(({ periodEnd }) => Number(periodEnd)));
    const kept = await paidBeforeUpgrade(tx, id, invoices);
    await tx.subscription.update({
      where: { id },
      data: {
        suspendedUntil: end ? new Date(end) : null,
        disputeOpen: disputes.some(({ status }) => status === "pending"),
        keptPlanId: kept?.planId ?? null,
        keptUntil: kept?.periodEnd ?? null,
      },
    });
  }
  if (await renewalStep(tx, subscription, disputes)) await queueJob(tx, "follow-dispute", { subscriptionId: id });
}

/** The undisputed invoice whose time the disputed ones only upgraded, if that is what they did. */
async function paidBeforeUpgrade(tx: Tx, subscriptionId: string, disputed: Invoice[]): Promise<Invoice | null> {
  const [first] = disputed.toSorted((a, b) => a.id.localeCompare(b.id));
  if (!first?.periodStart) return null;
  return tx.invoice.findFirst({
    where: { subscriptionId, status: "paid", id: { lt: first.id }, periodEnd: { gt: first.periodStart } },
    orderBy: { id: "desc" },
  });
}
