import { setTimeout as sleep } from "node:timers/promises";
import { pool } from "@/lib/db/client";
import { dispatchEvents, makePendingEventsDue } from "@/lib/webhooks/dispatch-events";

const PATIENCE_MS = 30_000;
/** More than the faults of a history can account for. */
const MOST_RETRIES = 30;

const WAITING = {
  name: "still-waiting",
  text: `SELECT (SELECT count(*)::int FROM "StripeEvent" WHERE status = 'pending') AS events,
                count(*)::int AS jobs, count(*) FILTER (WHERE state = 'active')::int AS running,
                max(retry_count) AS retries
         FROM pgboss.job WHERE state < 'completed'`,
};

// The channel is the one on which pg-boss wakes its workers. Without it they would find a retry two seconds later.
const RETRY_NOW = `
  WITH due AS (UPDATE pgboss.job SET start_after = now() WHERE state = 'retry' RETURNING name)
  SELECT pg_notify('pgboss_' || left(encode(sha224('pgboss'), 'hex'), 24), name) FROM due`;

/** Waits until the worker has nothing left to do and Stripe nothing to send, without waiting out any back-off. */
export async function settle({ sandbox, courier }) {
  const deadline = Date.now() + PATIENCE_MS;
  let [heard, quiet] = [undefined, false];
  for (;;) {
    const { events, jobs, running, retries } = (await pool().query(WAITING)).rows[0];
    if (events + jobs === 0) {
      await sandbox.delivered();
      if (quiet && heard === courier.events.length) return;
      [heard, quiet] = [courier.events.length, true];
      continue;
    }
    quiet = false;
    if (Date.now() > deadline || retries > MOST_RETRIES)
      throw new Error(`The site does not settle: ${await describeBacklog()}`);
    if (running === 0 && jobs > 0) await pool().query(RETRY_NOW);
    if (running === 0 && events > 0) await makePendingEventsDue().then(dispatchEvents);
    await sleep(12);
  }
}

async function describeBacklog() {
  const { rows } = await pool().query(`
    SELECT type AS name, outcome FROM "StripeEvent" WHERE status = 'pending'
    UNION SELECT name, output->>'message' FROM pgboss.job WHERE state < 'completed'`);
  return JSON.stringify(rows);
}
