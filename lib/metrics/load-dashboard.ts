import { z } from "zod";
import { requireAdmin, type Actor } from "../accounts/actor";
import { fieldError, parseInput } from "../bursar-error";
import { db } from "../db/client";
import { currencyField } from "../money/amount-fields";
import { now } from "../now";
import { homeCurrency } from "../plans/list-plans";
import { dayField, dayOf, endOfDay } from "./date-range";
import { outcomeFigures, type OutcomeFigures } from "./outcome-figures";
import { recurringFigures, type RecurringFigures } from "./recurring-figures";
import { revenueFigures, type RevenueFigures } from "./revenue-figures";
import { loadTallies } from "./tallies";

/** A ratio is null where it would divide by zero. */
export type Ratios = Record<"churnRate" | "trialConversion" | "revenuePerSubscriber" | "lifetimeValue", number | null>;

/** `from` and `to` are days, and both are included. */
export type Dashboard = Ratios & {
  from: string;
  to: string;
  currency: string;
  recurring: RecurringFigures;
  money: RevenueFigures;
  outcomes: OutcomeFigures;
};

const schema = z.object({ from: dayField, to: dayField, currency: currencyField }).partial();

function ratiosOf({ mrr, subscribers, churn }: RecurringFigures, { trials }: OutcomeFigures): Ratios {
  return {
    churnRate: churn.of ? churn.lost / churn.of : null,
    trialConversion: trials.of ? trials.converted / trials.of : null,
    revenuePerSubscriber: subscribers ? Math.round(mrr / subscribers) : null,
    lifetimeValue: subscribers && churn.lost ? Math.round((mrr * churn.of) / (subscribers * churn.lost)) : null,
  };
}

/** Without a range it covers this month and the eleven before. docs/metrics.md defines each figure. */
export async function loadDashboard(actor: Actor, input: unknown): Promise<Dashboard> {
  requireAdmin(actor);
  const [asked, present] = [parseInput(schema, input), await now()];
  const to = asked.to && asked.to < dayOf(present) ? asked.to : dayOf(present);
  const last = new Date(to);
  const from = asked.from ?? dayOf(new Date(Date.UTC(last.getUTCFullYear(), last.getUTCMonth() - 11)));
  if (from > to) throw fieldError("invalid_input", "from", "The first day lies after the last one, or in the future.");

  const [currency, range] = [asked.currency ?? (await homeCurrency()), { start: new Date(from), end: endOfDay(to) }];
  const asOf = present < range.end ? present : range.end;
  const tallies = await loadTallies(currency, range);
  const [recurring, money] = await Promise.all([
    recurringFigures(tallies, currency, range.end, asOf),
    revenueFigures(tallies, currency),
  ]);
  const outcomes = outcomeFigures(tallies);
  return { from, to, currency, recurring, money, outcomes, ...ratiosOf(recurring, outcomes) };
}

/** Those in which anything is priced or was paid. */
export async function listCurrencies(actor: Actor): Promise<string[]> {
  requireAdmin(actor);
  // Each step jumps to the next currency in the index, where DISTINCT would read all of it.
  const rows = await db().$queryRaw<{ currency: string }[]>`
    WITH RECURSIVE paid(currency) AS (
      SELECT min(currency) FROM "Transaction"
      UNION ALL SELECT (SELECT min(currency) FROM "Transaction" WHERE currency > paid.currency) FROM paid WHERE currency IS NOT NULL
    )
    SELECT currency FROM paid WHERE currency IS NOT NULL UNION SELECT currency FROM "Price" UNION SELECT currency FROM "Product" ORDER BY 1`;
  return rows.map(({ currency }) => currency);
}
