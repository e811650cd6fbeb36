import type { Actor } from "../accounts/actor";
import { db } from "../db/client";
import { Prisma } from "../db/generated/client";
import { requireSeller } from "./list-sales";

/** Sales, less refunds, disputes and the tax in what is left, make the net. Stripe's fees are not counted. */
export type Figures = { currency: string; sales: number; refunds: number; disputes: number; tax: number; net: number };

export type Statement = {
  /** Newest first. A month is in UTC, as "2027-03". */
  months: (Figures & { month: string })[];
  products: (Figures & { name: string; sold: number })[];
  totals: Figures[];
  unlocks: { month: string; title: string; count: number; credits: number }[];
};

/**
 * Every movement of money on a seller's orders, with its sign and its share of the order's tax. The share is rounded as
 * a running total, so the refunds of an order take back exactly the tax that its payment brought.
 */
export function movementsOf(sellerId: string): Prisma.Sql {
  return Prisma.sql`
    SELECT *, (round(kept * "orderTax" / total) - round((kept - amount) * "orderTax" / total))::int AS tax FROM (
      SELECT t.id, t.kind::text, t.currency, t."occurredAt", t.description, o.id AS "orderId", o."buyerId", o.quantity,
        o."productId", o.tax AS "orderTax", o.total, signed.amount,
        sum(signed.amount) OVER (PARTITION BY o.id ORDER BY t.kind <> 'payment', t.id)::numeric AS kept
      FROM "Product" p JOIN "Order" o ON o."productId" = p.id JOIN "Transaction" t ON t."orderId" = o.id,
        LATERAL (SELECT CASE WHEN t.kind = 'payment' THEN t.amount ELSE -t.amount END AS amount) signed
      WHERE p."sellerId" = ${sellerId} AND (t.status = 'succeeded' OR (t.status = 'pending' AND t.kind <> 'payment'))
    ) movement`;
}

// As double precision, which holds these integers exactly and arrives as a number.
const FIGURES = Prisma.sql`m.currency,
  coalesce(sum(m.amount) FILTER (WHERE m.kind = 'payment'), 0)::float8 AS sales,
  coalesce(-sum(m.amount) FILTER (WHERE m.kind = 'refund'), 0)::float8 AS refunds,
  coalesce(-sum(m.amount) FILTER (WHERE m.kind = 'dispute'), 0)::float8 AS disputes,
  sum(m.tax)::float8 AS tax, sum(m.amount - m.tax)::float8 AS net`;

export async function loadStatement(actor: Actor, sellerId?: string): Promise<Statement> {
  const { id } = await requireSeller(actor, sellerId);
  const movements = movementsOf(id);
  const [months, products, totals, unlocks] = await Promise.all([
    db().$queryRaw<Statement["months"]>`
      SELECT to_char("occurredAt", 'YYYY-MM') AS month, ${FIGURES} FROM (${movements}) m
      GROUP BY 1, 2 ORDER BY 1 DESC, 2`,
    db().$queryRaw<Statement["products"]>`
      SELECT p.name, coalesce(sum(quantity) FILTER (WHERE m.kind = 'payment'), 0)::int AS sold, ${FIGURES}
      FROM (${movements}) m JOIN "Product" p ON p.id = m."productId" GROUP BY p.id, m.currency ORDER BY 1, 3`,
    db().$queryRaw<Statement["totals"]>`SELECT ${FIGURES} FROM (${movements}) m GROUP BY 1 ORDER BY 1`,
    db().$queryRaw<Statement["unlocks"]>`
      SELECT to_char(e."createdAt", 'YYYY-MM') AS month, c.title, count(*)::int, sum(e.credits)::float8 AS credits
      FROM "Enrolment" e JOIN "Course" c ON c.id = e."courseId"
      WHERE c."authorId" = ${id} AND e.credits IS NOT NULL AND e.covered GROUP BY 1, c.id ORDER BY 1 DESC, 2`,
  ]);
  return { months, products, totals, unlocks };
}
