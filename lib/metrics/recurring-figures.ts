import { db } from "../db/client";
import { MrrMovement } from "../db/generated/enums";
import { listPlanNames } from "../plans/list-plans";
import { daysLater } from "./date-range";
import type { Tallies } from "./tallies";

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

/** How many were subscribers at some time since `start`, beyond those who are at the end. */
async function countLost(currency: string, start: Date, end: Date): Promise<number> {
  const [{ lost }] = await db().$queryRaw<[{ lost: number }]>`
    SELECT count(*)::int AS lost FROM (
      SELECT DISTINCT ON ("userId") movement FROM "SubscriptionChange"
      WHERE currency = ${currency} AND at >= ${start} AND at < ${end} AND movement IN ('new', 'reactivation', 'churn')
      ORDER BY "userId", at DESC, id DESC
    ) last WHERE movement = 'churn'`;
  return lost;
}

/** The figures of subscriptions in one currency. `asOf` is the range's `end`, or now if that is sooner. */
export async function recurringFigures(
  { sum, periods }: Tallies,
  currency: string,
  end: Date,
  asOf: Date,
): Promise<RecurringFigures> {
  const [lost, plans] = await Promise.all([countLost(currency, daysLater(asOf, -CHURN_DAYS), end), listPlanNames()]);
  const movementIn = (when: "within" | { period: string }): Movement =>
    Object.fromEntries(Object.values(MrrMovement).map((key) => [key, sum("movement", when, key)])) as Movement;
  const subscribers = sum("subscribers", "at the end");
  let running = sum("mrr", "before");
  return {
    mrrBefore: running,
    // From each subscription's own state, and not from the movements, which have to add up to it.
    mrr: sum("mrr", "at the end"),
    movement: movementIn("within"),
    periods: periods.map((period) => ({
      period,
      ...movementIn({ period }),
      mrr: (running += sum("movement", { period })),
    })),
    ending: { count: sum("ending", "at the end"), mrr: sum("ending mrr", "at the end") },
    plans: plans
      .map(({ id, name }) => ({
        name,
        subscribers: sum("paying", "at the end", id),
        trials: sum("on trial", "at the end", id),
        mrr: sum("mrr", "at the end", id),
      }))
      .filter((plan) => plan.subscribers + plan.trials > 0),
    subscribers,
    churn: { lost, of: subscribers + lost },
  };
}
