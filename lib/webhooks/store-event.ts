import { setTimeout as sleep } from "node:timers/promises";
import { pool } from "../db/client";
import { perProcess } from "../per-process";

/** Without a subject, nothing on this site depends on it. */
type Arrival = { id: string; type: string; payload: object; subject: string | null };

/** The rest of a burst comes within this time, and is then handled by the same sync. */
const BURST_MS = 250;

// In the order of their ids, so that two servers with the same events cannot deadlock.
const INSERT = {
  name: "store-events",
  text: `
    INSERT INTO "StripeEvent" (id, type, subject, payload, status, outcome, "finishedAt", "dueAt")
    SELECT id, type, subject, payload, (CASE WHEN subject IS NULL THEN 'ignored' ELSE 'pending' END)::"EventStatus",
      CASE WHEN subject IS NULL THEN 'Nothing on this site depends on it.' END, CASE WHEN subject IS NULL THEN now() END,
      now() + interval '${BURST_MS} ms'
    FROM jsonb_to_recordset($1) AS event (id text, type text, subject text, payload jsonb) ORDER BY id
    ON CONFLICT (id) DO NOTHING`,
};

type Batch = { arrivals: Arrival[]; stored: Promise<unknown> };

const commits = perProcess("eventCommits", () => ({
  last: Promise.resolve() as Promise<unknown>,
  open: null as Batch | null,
}));

/** Resolves once the event is committed. Those that arrive during one commit share the next, which is one write to disk. */
export async function storeEvent(arrival: Arrival): Promise<void> {
  const state = commits();
  if (!state.open) {
    const arrivals: Arrival[] = [];
    const stored = state.last.then(() => {
      state.open = null;
      return pool().query(INSERT, [JSON.stringify(arrivals)]);
    });
    state.open = { arrivals, stored };
    // A commit that hangs must not hold up those behind it for long.
    state.last = Promise.race([stored.catch(() => undefined), sleep(1000, undefined, { ref: false })]);
  }
  state.open.arrivals.push(arrival);
  await state.open.stored;
}
