import { db } from "../db/client";
import { queueJob } from "../jobs/queue";

const BATCH = 500;
/** With this many jobs waiting, a backlog stays in the events' own table, where it costs nothing. */
const ENOUGH_JOBS = 200;

/**
 * Queues a job for each subject with events that are due. An event stays pending until its sync commits and falls due
 * again after half a minute, so no crash can lose it.
 */
export async function dispatchEvents(): Promise<void> {
  const due = await db().$queryRaw<{ subject: string }[]>`
    UPDATE "StripeEvent" SET "dueAt" = now() + interval '30 seconds'
    WHERE id IN (
      SELECT id FROM "StripeEvent" WHERE status = 'pending' AND "dueAt" <= now()
        AND (SELECT count(*) FROM pgboss.job WHERE name = 'handle-events' AND state = 'created') < ${ENOUGH_JOBS}
      ORDER BY "dueAt" LIMIT ${BATCH} FOR UPDATE SKIP LOCKED
    )
    RETURNING subject`;
  for (const subject of new Set(due.map((event) => event.subject))) {
    await queueJob(db(), "handle-events", { subject }, { singletonKey: subject });
  }
}

/** For a worker that starts: what the last one left need not wait out its half minute. */
export async function makePendingEventsDue(): Promise<void> {
  await db().$executeRaw`UPDATE "StripeEvent" SET "dueAt" = now() WHERE status = 'pending' AND "dueAt" > now()`;
}
