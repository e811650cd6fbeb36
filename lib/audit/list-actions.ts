import { z } from "zod";
import { requireAdmin, type Actor } from "../accounts/actor";
import { PAYER, type Payer } from "../books/list-books";
import { parseInput } from "../bursar-error";
import { db } from "../db/client";
import { containing } from "../db/containing";
import type { AuditEntry } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";
import { line } from "../typed-text";

export type LoggedAction = AuditEntry & { admin: Payer | null; member: Payer | null };

/** Newest first. The search is for part of the action, of its subject, or of either person's email. */
export async function listActions(actor: Actor, filters: unknown, page: PageRequest): Promise<Page<LoggedAction>> {
  requireAdmin(actor);
  const { q } = parseInput(z.object({ q: line("The search", 200).optional() }), filters);
  const part = containing(q ?? "");
  const where = q
    ? { OR: [{ action: part }, { subject: part }, { admin: { email: part } }, { member: { email: part } }] }
    : {};
  return readPage(page, (window) =>
    db().auditEntry.findMany({ where, include: { admin: PAYER, member: PAYER }, orderBy: { id: "desc" }, ...window }),
  );
}
