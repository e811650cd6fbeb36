import { requireAdmin, type Actor } from "../accounts/actor";
import { AWAITING_EVIDENCE } from "../billing/disputes";
import { db } from "../db/client";
import { containing } from "../db/containing";
import type { Dispute, Transaction } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";

export type BookEntry = Transaction & { user: { name: string; email: string } };

/** Everyone's transactions, newest first. `search` is part of the payer's name or email. */
export function listBooks(actor: Actor, search: string, page: PageRequest): Promise<Page<BookEntry>> {
  requireAdmin(actor);
  const part = containing(search.trim());
  return readPage(page, (window) =>
    db().transaction.findMany({
      where: search.trim() ? { user: { OR: [{ email: part }, { name: part }] } } : {},
      include: { user: { select: { name: true, email: true } } },
      orderBy: [{ occurredAt: "desc" }, { id: "desc" }],
      ...window,
    }),
  );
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
