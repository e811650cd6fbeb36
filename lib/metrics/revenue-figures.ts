import { db } from "../db/client";
import type { Tallies } from "./tallies";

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

export async function revenueFigures({ sum, periods }: Tallies, currency: string): Promise<RevenueFigures> {
  const atRisk = await db().invoice.aggregate({
    where: { currency, wasOverdue: true, paidAt: null, status: "open", subscription: { status: "past_due" } },
    _count: true,
    _sum: { amountDue: true },
  });
  function revenueIn(when: "within" | { period: string }): Revenue {
    const [payments, refunds, disputes] = [
      sum("money", when, "payment"),
      sum("money", when, "refund"),
      sum("money", when, "dispute"),
    ];
    const tax = sum("tax", when, "payment") - sum("tax", when, "refund") - sum("tax", when, "dispute");
    return { payments, refunds, disputes, tax, net: payments - refunds - disputes - tax };
  }
  return {
    revenue: revenueIn("within"),
    periods: periods.map((period) => ({ period, net: revenueIn({ period }).net })),
    atRisk: { count: atRisk._count, amount: atRisk._sum.amountDue ?? 0 },
    recovered: { count: sum("recovered", "within", "count"), amount: sum("recovered", "within", "amount") },
  };
}
