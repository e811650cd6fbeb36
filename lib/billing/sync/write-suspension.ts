import type { Tx } from "../../db/client";
import type { Subscription } from "../../db/generated/client";
import { queueJob } from "../../jobs/queue";
import { renewalStep, standingDisputes } from "../dispute-renewal";

/** Suspends the time that a subscription's disputed payments bought, and queues the stop or the return of its renewal. */
export async function writeSuspension(tx: Tx, subscription: Subscription): Promise<void> {
  const { id } = subscription;
  const disputes = await standingDisputes(tx, id);
  const end = Math.max(0, ...disputes.map(({ invoice }) => invoice?.periodEnd?.getTime() ?? 0));
  const disputeOpen = disputes.some(({ status }) => status === "pending");
  if (end !== (subscription.suspendedUntil?.getTime() ?? 0) || disputeOpen !== subscription.disputeOpen) {
    await tx.subscription.update({ where: { id }, data: { suspendedUntil: end ? new Date(end) : null, disputeOpen } });
  }
  if (await renewalStep(tx, subscription, disputes)) await queueJob(tx, "follow-dispute", { subscriptionId: id });
}
