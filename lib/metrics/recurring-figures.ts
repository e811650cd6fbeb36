import { db } from "../db/client";
import { MrrMovement } from "../db/generated/enums";
import { daysLater, periodsOf, stepOf, type DateRange } from "./date-range";

/** Churn and contraction are negative. */
export type Movement = Record<MrrMovement, number>;

export type RecurringFigures = {
  mrrBefore: number;
  mrr: number;
  movement: Movement;
  /** `mrr` is that at the period's end. */
  periods: (Movement & { period: string; mrr: number })[];
  /** Cancellations that have left MRR but not yet taken effect. */
  ending: { count: number; mrr: number };
  plans: { name: string; subscribers: number; trials: number; mrr: number }[];
  subscribers: number;
  /** Of the 30 days up to the range's end. */
  churn: { lost: number; of: number };
};

const CHURN_DAYS = 30;

function sumMovement(rows: { movement: MrrMovement; delta: number }[]): Movement {
  const sums = Object.fromEntries(Object.values(MrrMovement).map((name) => [name, 0])) as Movement;
  for (const { movement, delta } of rows) sums[movement] += delta;
  return sums;
}

const total = (movement: Movement): number => Object.values(movement).reduce((sum, part) => sum + part, 0);

/** The figures of subscriptions in one currency. `asOf` is the range's end, or now if that is sooner. */
export async function recurringFigures(currency: string, range: DateRange, asOf: Date): Promise<RecurringFigures> {
  const { start, end } = range;
  const [format, windowStart] = [stepOf(range) === "day" ? "YYYY-MM-DD" : "YYYY-MM", daysLater(asOf, -CHURN_DAYS)];
  const [deltas, plans, [people]] = await Promise.all([
    db().$queryRaw<{ period: string | null; movement: MrrMovement; delta: number }[]>`
      SELECT CASE WHEN at >= ${start} THEN to_char(at, ${format}) END AS period, movement::text, sum(delta)::float8 AS delta
      FROM "SubscriptionChange" WHERE currency = ${currency} AND at < ${end} AND delta <> 0 GROUP BY 1, 2`,
    db().$queryRaw<(RecurringFigures["plans"][number] & { endingCount: number; endingMrr: number })[]>`
      SELECT p.name, count(DISTINCT "userId") FILTER (WHERE mrr > 0)::int AS subscribers, sum(mrr)::float8 AS mrr,
        count(*) FILTER (WHERE state = 'trial')::int AS trials,
        count(*) FILTER (WHERE "endsAt" > ${asOf} AND "lastDelta" < 0)::int AS "endingCount",
        coalesce(-sum("lastDelta") FILTER (WHERE "endsAt" > ${asOf} AND "lastDelta" < 0), 0)::float8 AS "endingMrr"
      FROM (
        SELECT DISTINCT ON ("stripeSubscriptionId") *, CASE WHEN state = 'ending' THEN (
          SELECT delta FROM "SubscriptionChange" WHERE "stripeSubscriptionId" = c."stripeSubscriptionId" AND id <= c.id
            AND delta <> 0 ORDER BY id DESC LIMIT 1) END AS "lastDelta"
        FROM "SubscriptionChange" c WHERE currency = ${currency} AND at < ${end} ORDER BY "stripeSubscriptionId" DESC, id DESC
      ) latest JOIN "Plan" p ON p.id = "planId" GROUP BY p.id ORDER BY p."order", p.name`,
    db().$queryRaw<[{ subscribers: number; inWindow: number }]>`
      SELECT count(*) FILTER (WHERE mrr > 0)::int AS subscribers, count(*) FILTER (WHERE earlier > 0 OR gained)::int AS "inWindow"
      FROM (
        SELECT sum(delta) AS mrr, sum(delta) FILTER (WHERE at < ${windowStart}) AS earlier, bool_or(at >= ${windowStart} AND delta > 0) AS gained
        FROM "SubscriptionChange" WHERE currency = ${currency} AND at < ${end} AND delta <> 0 GROUP BY "userId"
      ) person`,
  ]);

  const byPeriod = Map.groupBy(deltas, ({ period }) => period);
  const mrrBefore = total(sumMovement(byPeriod.get(null) ?? []));
  let running = mrrBefore;
  const periods = periodsOf(range).map((period) => {
    const movement = sumMovement(byPeriod.get(period) ?? []);
    return { period, ...movement, mrr: (running += total(movement)) };
  });
  const sumOf = (name: "mrr" | "endingCount" | "endingMrr"): number => plans.reduce((sum, plan) => sum + plan[name], 0);
  return {
    mrrBefore,
    // From each subscription's own state, and not from the deltas, which have to add up to it.
    mrr: sumOf("mrr"),
    movement: sumMovement(deltas.filter(({ period }) => period)),
    periods,
    ending: { count: sumOf("endingCount"), mrr: sumOf("endingMrr") },
    plans: plans
      .filter((plan) => plan.subscribers + plan.trials > 0)
      .map(({ name, subscribers, trials, mrr }) => ({ name, subscribers, trials, mrr })),
    subscribers: people.subscribers,
    churn: { lost: people.inWindow - people.subscribers, of: people.inWindow },
  };
}
