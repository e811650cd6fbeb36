import { db } from "../db/client";
import { dayOf, periodsOf, stepOf, type DateRange } from "./date-range";

/** The figures that the database's triggers keep by day. Their functions, `tallies_of`, are in the migrations. */
type Name =
  | ("money" | "tax" | "recovered" | "trial" | "reason" | "movement" | "subscribers")
  | ("mrr" | "paying" | "on trial" | "ending mrr" | "ending" | "live");

/** `period` is null for all that lies before the range. */
type Row = { period: string | null; name: Name; key: string; value: number };

export type Tallies = {
  periods: string[];
  /** Without a key, over all keys. `when` is one of the periods, or a span. */
  sum(name: Name, when: "before" | "within" | "at the end" | { period: string }, key?: string): number;
  keysOf(name: Name): string[];
};

export async function loadTallies(currency: string, range: DateRange): Promise<Tallies> {
  const [start, end, format] = [
    dayOf(range.start),
    dayOf(range.end),
    stepOf(range) === "day" ? "YYYY-MM-DD" : "YYYY-MM",
  ];
  const rows = await db().$queryRaw<Row[]>`
    SELECT CASE WHEN day >= ${start}::date THEN to_char(day, ${format}) END AS period, name, key, sum(value)::float8 AS value
    FROM "Tally" WHERE currency = ${currency} AND day < ${end}::date GROUP BY 1, 2, 3`;
  const byName = Map.groupBy(rows, ({ name }) => name);
  return {
    periods: periodsOf(range),
    sum: (name, when, key) =>
      (byName.get(name) ?? [])
        .filter(({ period }) =>
          typeof when === "object"
            ? period === when.period
            : when === "at the end" || (when === "before") === (period === null),
        )
        .reduce((total, row) => total + (row.key === (key ?? row.key) ? row.value : 0), 0),
    keysOf: (name) => [...new Set(byName.get(name)?.map(({ key }) => key))].sort(),
  };
}

/** The subscriptions that have not ended, in all currencies. */
export async function countLiveByPlan(): Promise<Map<string, number>> {
  const rows = await db().tally.groupBy({ by: "key", where: { name: "live" }, _sum: { value: true } });
  return new Map(rows.map(({ key, _sum }) => [key, Number(_sum.value)]));
}

/** A trigger only ever adds a row, so that no two customers' syncs wait for each other. This folds them into one a day. */
export async function mergeTallies(): Promise<void> {
  await db().$executeRaw`
    WITH gone AS (
      DELETE FROM "Tally" WHERE (currency, day) IN (SELECT currency, day FROM "Tally" WHERE NOT merged) RETURNING *
    )
    INSERT INTO "Tally" (day, currency, name, key, value, merged)
    SELECT day, currency, name, key, sum(value), true FROM gone GROUP BY 1, 2, 3, 4 HAVING sum(value) <> 0`;
}
