import { db } from "../db/client";
import type { DateRange } from "./date-range";

export type OutcomeFigures = {
  trials: { converted: number; of: number };
  /** The commonest first. The reason is null when none was given. */
  reasons: { reason: string | null; count: number }[];
};

/** How the range's trials ended, and why its subscriptions were cancelled. */
export async function outcomeFigures(currency: string, { start, end }: DateRange, asOf: Date): Promise<OutcomeFigures> {
  const [[trials], reasons] = await Promise.all([
    // One whose first charge is still to be tried has no outcome yet.
    db().$queryRaw<[OutcomeFigures["trials"]]>`
      SELECT count(*)::int AS "of", count(*) FILTER (WHERE "paidThrough" > "trialEnd")::int AS converted
      FROM "Subscription"
      WHERE currency = ${currency} AND "duplicateOfId" IS NULL AND "trialEnd" IS NOT NULL AND status <> 'trialing'
        AND least("trialEnd", "endsAt") >= ${start} AND least("trialEnd", "endsAt") < ${asOf}
        AND NOT (status = 'active' AND collecting AND coalesce("paidThrough" <= "trialEnd", true))`,
    db().subscription.groupBy({
      by: "cancelReason",
      where: { currency, duplicateOfId: null, paidThrough: { not: null }, cancelledAt: { gte: start, lt: end } },
      _count: true,
      orderBy: { cancelReason: "asc" },
    }),
  ]);
  return {
    trials,
    reasons: reasons
      .map(({ cancelReason: reason, _count: count }) => ({ reason, count }))
      .sort((a, b) => b.count - a.count),
  };
}
