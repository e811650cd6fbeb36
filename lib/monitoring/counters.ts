import { pool } from "../db/client";
import { log } from "../log";
import { perProcess } from "../per-process";

/** What each counts, the name of its one label, and the values that the label takes. */
export const COUNTERS = {
  stripe_calls: {
    help: "Calls to Stripe.",
    label: "outcome",
    values: ["ok", "refused", "rate_limited", "error", "no_answer"],
  },
  events: { help: "Tries at handling an event.", label: "outcome", values: ["done", "postponed", "failed"] },
  webhook_faults: {
    help: "Webhooks that were refused, or that never came and were fetched.",
    label: "kind",
    values: ["bad_signature", "missed"],
  },
  drift_found: {
    help: "Differences from Stripe that reconciliations found.",
    label: "repaired",
    values: ["yes", "no"],
  },
} as const;

type Name = keyof typeof COUNTERS;

const FLUSH_EVERY_MS = 5000;

// Sorted, so that two processes cannot deadlock.
const ADD = `
  INSERT INTO "Counter" SELECT split_part(key, ' ', 1), split_part(key, ' ', 2), value::bigint FROM jsonb_each_text($1) ORDER BY key
  ON CONFLICT (name, label) DO UPDATE SET value = "Counter".value + excluded.value`;

const unsaved = perProcess(
  "counters",
  () => {
    const [connections, counts] = [pool(), new Map<string, number>()];
    async function flush(): Promise<void> {
      if (counts.size === 0) return;
      const batch = Object.fromEntries(counts);
      counts.clear();
      await connections.query(ADD, [batch]).catch((err: unknown) => log.warn({ err }, "Some counts were lost"));
    }
    return { counts, flush, timer: setInterval(flush, FLUSH_EVERY_MS).unref() };
  },
  ({ timer, flush }) => (clearInterval(timer), flush()),
);

/** Counts are kept in the database, so that any web server can answer for all processes. They get there within 5 seconds. */
export function count<N extends Name>(name: N, label: (typeof COUNTERS)[N]["values"][number], by = 1): void {
  const [{ counts }, key] = [unsaved(), `${name} ${label}`];
  if (by > 0) counts.set(key, (counts.get(key) ?? 0) + by);
}

export function flushCounts(): Promise<void> {
  return unsaved().flush();
}
