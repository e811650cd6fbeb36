import { requireAccount, type Actor } from "../accounts/actor";
import { db } from "../db/client";
import type { Invoice, Transaction } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";
import { isIdentifier } from "../typed-text";

/** The caller's own transactions, newest first. */
export function listTransactions(actor: Actor, page: PageRequest): Promise<Page<Transaction>> {
  const where = { userId: requireAccount(actor).id };
  return readPage(page, (window) =>
    db().transaction.findMany({ where, orderBy: [{ occurredAt: "desc" }, { id: "desc" }], ...window }),
  );
}

export type InvoiceWithMoney = Invoice & { transactions: Transaction[] };

// A draft is not a bill yet, and can still change.
const ISSUED = { status: { not: "draft" } };
const WITH_MONEY = { transactions: { orderBy: { occurredAt: "asc" } } } as const;

const INVOICES_PER_PAGE = 12;

/** The caller's own invoices, newest first. Pages count from 1. */
export async function listInvoices(
  actor: Actor,
  page = 1,
): Promise<{ invoices: InvoiceWithMoney[]; hasMore: boolean }> {
  const rows = await db().invoice.findMany({
    where: { userId: requireAccount(actor).id, ...ISSUED },
    include: WITH_MONEY,
    orderBy: [{ issuedAt: "desc" }, { id: "desc" }],
    skip: (page - 1) * INVOICES_PER_PAGE,
    take: INVOICES_PER_PAGE + 1,
  });
  return { invoices: rows.slice(0, INVOICES_PER_PAGE), hasMore: rows.length > INVOICES_PER_PAGE };
}

export async function findInvoice(actor: Actor, id: string): Promise<InvoiceWithMoney | null> {
  const { id: userId } = requireAccount(actor);
  return isIdentifier(id) ? db().invoice.findUnique({ where: { id, userId, ...ISSUED }, include: WITH_MONEY }) : null;
}
