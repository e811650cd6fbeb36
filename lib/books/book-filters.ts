import { z } from "zod";
import { parseInput } from "../bursar-error";
import { containing } from "../db/containing";
import { OrderStatus, TransactionKind, TransactionStatus, type Prisma } from "../db/generated/client";
import { dayField, endOfDay } from "../metrics/date-range";
import { currencyField } from "../money/amount-fields";
import { line } from "../typed-text";

/** `q` is part of the payer's name or email, or the whole id of something. Both days are included. */
const shared = z.object({ q: line("The search", 200), currency: currencyField, from: dayField, to: dayField });

const STATUS = "Choose a status from the list.";

const transactionSchema = shared
  .extend({ kind: z.enum(TransactionKind, "Choose a kind from the list."), status: z.enum(TransactionStatus, STATUS) })
  .partial();
const orderSchema = shared.extend({ status: z.enum(OrderStatus, STATUS) }).partial();

function between(from?: string, to?: string): Prisma.DateTimeFilter {
  return { gte: from ? new Date(from) : undefined, lt: to ? endOfDay(to) : undefined };
}

function person(q: string): Prisma.UserWhereInput {
  return { OR: [{ email: containing(q) }, { name: containing(q) }] };
}

// Told apart first, because one query for both could use no index.
const isId = (q: string): boolean => /^((pi|re|pyr|dp|du)_\w{8,}|[\da-f-]{36})$/.test(q);

export function transactionFilter(filters: unknown): Prisma.TransactionWhereInput {
  const { q = "", from, to, ...exact } = parseInput(transactionSchema, filters);
  const search = isId(q) ? { OR: [{ stripeId: q }, { stripePaymentId: q }, { orderId: q }] } : q && { user: person(q) };
  return { ...exact, ...search, occurredAt: between(from, to) };
}

export function orderFilter(filters: unknown): Prisma.OrderWhereInput {
  const { q = "", from, to, ...exact } = parseInput(orderSchema, filters);
  const search = isId(q)
    ? { OR: [{ id: q }, { stripePaymentId: q }] }
    : q && { OR: [{ buyer: person(q) }, { name: containing(q) }] };
  return { ...exact, ...search, createdAt: between(from, to) };
}
