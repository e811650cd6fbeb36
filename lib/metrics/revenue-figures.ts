import { db } from "../db/client";
import { periodsOf, stepOf, type DateRange } from "./date-range";

/** The net is the payments, less the other three. */
export type Revenue = { payments: number; refunds: number; disputes: number; tax: number; net: number };

type Sum = { count: number; amount: number };

export type RevenueFigures = {
  revenue: Revenue;
  periods: { period: string; net: number }[];
  /** Renewals that have failed and can still be paid, at this moment. */
  atRisk: Sum;
  recovered: Sum;
};

export async function revenueFigures(currency: string, range: DateRange): Promise<RevenueFigures> {
  const { start, end } = range;
  const overdue = { currency, wasOverdue: true };
  const [rows, atRisk, recovered] = await Promise.all([
    db().$queryRaw<{ period: string; kind: string; amount: number; tax: number }[]>`
      SELECT to_char(t."occurredAt", ${stepOf(range) === "day" ? "YYYY-MM-DD" : "YYYY-MM"}) AS period, t.kind::text,
        sum(t.amount)::float8 AS amount,
        coalesce(sum(round(t.amount::numeric * coalesce(i.tax, o.tax) / nullif(coalesce(i.total, o.total), 0))), 0)::float8 AS tax
      FROM "Transaction" t
        LEFT JOIN "Invoice" i ON i.id = t."invoiceId" AND i.tax <> 0 LEFT JOIN "Order" o ON o.id = t."orderId" AND o.tax <> 0
      WHERE t.currency = ${currency} AND t."occurredAt" >= ${start} AND t."occurredAt" < ${end}
        AND (t.status = 'succeeded' OR (t.status = 'pending' AND t.kind <> 'payment'))
      GROUP BY 1, 2`,
    db().invoice.aggregate({
      where: { ...overdue, paidAt: null, status: "open", subscription: { status: "past_due" } },
      _count: true,
      _sum: { amountDue: true },
    }),
    db().invoice.aggregate({
      where: { ...overdue, paidAt: { gte: start, lt: end } },
      _count: true,
      _sum: { total: true, credit: true },
    }),
  ]);

  function revenueOf(some: typeof rows): Revenue {
    const sum = (kind: string, name: "amount" | "tax"): number =>
      some.reduce((all, row) => all + (row.kind === kind ? row[name] : 0), 0);
    const [payments, refunds, disputes] = [sum("payment", "amount"), sum("refund", "amount"), sum("dispute", "amount")];
    const tax = sum("payment", "tax") - sum("refund", "tax") - sum("dispute", "tax");
    return { payments, refunds, disputes, tax, net: payments - refunds - disputes - tax };
  }
  const byPeriod = Map.groupBy(rows, ({ period }) => period);
  return {
    revenue: revenueOf(rows),
    periods: periodsOf(range).map((period) => ({ period, net: revenueOf(byPeriod.get(period) ?? []).net })),
    atRisk: { count: atRisk._count, amount: atRisk._sum.amountDue ?? 0 },
    recovered: { count: recovered._count, amount: (recovered._sum.total ?? 0) - (recovered._sum.credit ?? 0) },
  };
}
