import { setTimeout as sleep } from "node:timers/promises";
import { settings } from "../config/settings";
import { pool } from "../db/client";

/** The rest of each limit is left to learners' own actions. */
const BACKGROUND_SHARE = 0.88;
const LEAST_FOR_AN_ENDPOINT = 25;
/** How many calls may go at once after a rest. */
const BURST = 2;
const BACK_OFF_MS = 1000;

// A row's time moves on by one gap for each call, so the callers of all processes queue up behind each other.
const TAKE_TURN = {
  name: "take-turn",
  text: `
    INSERT INTO "StripePace" AS pace (name, "nextAt")
    VALUES ('all', now() + $2 * interval '1 ms'), ($1, now() + $3 * interval '1 ms')
    ON CONFLICT (name) DO UPDATE SET "nextAt" = greatest(pace."nextAt", now()) + (excluded."nextAt" - now())
    RETURNING name, extract(epoch FROM "nextAt" - clock_timestamp())::float8 * 1000 AS "aheadMs"`,
};

/** Stripe limits each endpoint apart. A list, an object and an action on it differ in the depth of their path. */
function endpointOf(method: string, path: string): string {
  const segments = path.replace(/\?.*/, "").split("/");
  return `${method} ${segments[2]} ${segments.length}`;
}

/** Waits until a call that nobody is waiting for may go to Stripe. */
export async function waitForTurn(method: string, path: string): Promise<void> {
  const { stripeRateLimit: limit } = settings();
  const [allGap, endpointGap] = [limit, Math.max(LEAST_FOR_AN_ENDPOINT, limit / 4)].map(
    (perSecond) => 1000 / (perSecond * BACKGROUND_SHARE),
  ) as [number, number];
  const { rows } = await pool().query<{ name: string; aheadMs: number }>(TAKE_TURN, [
    endpointOf(method, path),
    allGap,
    endpointGap,
  ]);
  const wait = Math.max(...rows.map(({ name, aheadMs }) => aheadMs - BURST * (name === "all" ? allGap : endpointGap)));
  if (wait >= 1) await sleep(wait);
}

/** After a 429, whoever got it: all background calls rest for a moment. */
export async function backOff(): Promise<void> {
  await pool().query(
    `UPDATE "StripePace" SET "nextAt" = greatest("nextAt", now() + $1 * interval '1 ms') WHERE name = 'all'`,
    [BACK_OFF_MS],
  );
}
