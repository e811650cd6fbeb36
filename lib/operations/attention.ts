import { requireAdmin, type Actor } from "../accounts/actor";
import { AWAITING_EVIDENCE } from "../billing/disputes";
import { db } from "../db/client";
import { listFailedJobs } from "./jobs";

/** How many things wait for an admin. */
export async function countAttention(actor: Actor): Promise<Record<"disputes" | "events" | "jobs", number>> {
  requireAdmin(actor);
  const [disputes, events, jobs] = await Promise.all([
    db().dispute.count({ where: { status: { in: AWAITING_EVIDENCE } } }),
    db().stripeEvent.count({ where: { status: "failed" } }),
    listFailedJobs(actor),
  ]);
  return { disputes, events, jobs: jobs.length };
}
