import { requireAdmin, type Actor } from "../accounts/actor";
import { AWAITING_EVIDENCE } from "../billing/disputes";
import { db } from "../db/client";
import type { Dispute, Prisma, Transaction } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";
import { NEWEST_FIRST } from "../orders/list-orders";
import { orderFilter, transactionFilter } from "./book-filters";

export const PAYER = { select: { id: true, name: true, email: true, deletedAt: true } } as const;

export type Payer = Prisma.UserGetPayload<typeof PAYER>;

const FOR_TRANSACTION = {
  user: PAYER,
  invoice: { select: { number: true, tax: true, total: true } },
  order: { select: { tax: true, total: true } },
} satisfies Prisma.TransactionInclude;

const FOR_ORDER = {
  buyer: PAYER,
  product: { select: { kind: true, seller: PAYER } },
  transactions: { where: { kind: "payment" }, select: { id: true } },
} satisfies Prisma.OrderInclude;

export type BookedTransaction = Prisma.TransactionGetPayload<{ include: typeof FOR_TRANSACTION }>;
export type BookedOrder = Prisma.OrderGetPayload<{ include: typeof FOR_ORDER }>;

type Window = { take: number; cursor?: { id: string } };

export function findTransactions(where: Prisma.TransactionWhereInput, window: Window): Promise<BookedTransaction[]> {
  return db().transaction.findMany({
    where,
    include: FOR_TRANSACTION,
    orderBy: [{ occurredAt: "desc" }, { id: "desc" }],
    ...window,
  });
}

export function findOrders(where: Prisma.OrderWhereInput, window: Window): Promise<BookedOrder[]> {
  return db().order.findMany({ where, include: FOR_ORDER, orderBy: NEWEST_FIRST, ...window });
}

/** Everyone's, newest first. */
export async function listAllTransactions(
  actor: Actor,
  filters: unknown,
  page: PageRequest,
): Promise<Page<BookedTransaction>> {
  requireAdmin(actor);
  return readPage(page, (window) => findTransactions(transactionFilter(filters), window));
}

/** Everyone's, newest first. */
export async function listAllOrders(actor: Actor, filters: unknown, page: PageRequest): Promise<Page<BookedOrder>> {
  requireAdmin(actor);
  return readPage(page, (window) => findOrders(orderFilter(filters), window));
}

/** Disputes and inquiries that wait for evidence, the most urgent first. */
export function listDisputesToAnswer(actor: Actor): Promise<(Dispute & { payment: Transaction })[]> {
  requireAdmin(actor);
  return db().dispute.findMany({
    where: { status: { in: AWAITING_EVIDENCE } },
    include: { payment: true },
    orderBy: { dueAt: "asc" },
  });
}
