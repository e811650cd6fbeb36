import { z } from "zod";
import { requireAdmin, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { BursarError, parseInput } from "../bursar-error";
import { db } from "../db/client";
import { containing } from "../db/containing";
import { EventStatus, type StripeEvent } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";
import { isIdentifier, line } from "../typed-text";
import { targetOf } from "../webhooks/event-target";

const schema = z
  .object({ q: line("The search", 200), status: z.enum(EventStatus, "Choose a status from the list.") })
  .partial();

/** Newest first. The search is for part of a type, or for the id of the event or of its customer. */
export async function listEvents(actor: Actor, filters: unknown, page: PageRequest): Promise<Page<StripeEvent>> {
  requireAdmin(actor);
  const { q = "", status } = parseInput(schema, filters);
  const search = /^(evt|cus)_/.test(q)
    ? { OR: [{ id: q }, { subject: `customer:${q}` }] }
    : q && { type: containing(q) };
  return readPage(page, (window) =>
    db().stripeEvent.findMany({
      where: { status, ...search },
      orderBy: [{ receivedAt: "desc" }, { id: "desc" }],
      ...window,
    }),
  );
}

/** Has the worker handle an event again. That reads Stripe as it is now, so nothing is done twice. */
export async function replayEvent(actor: Actor, id: unknown): Promise<void> {
  const admin = requireAdmin(actor);
  const event = isIdentifier(id) && (await db().stripeEvent.findUnique({ where: { id } }));
  if (!event) throw new BursarError("not_found", "There is no such event.");
  const subject = targetOf(event.payload)?.subject;
  if (!subject) throw new BursarError("not_now", "Nothing on this site depends on this event.");
  await db().$transaction(async (tx) => {
    const data = {
      status: "pending",
      subject,
      attempts: 0,
      outcome: null,
      finishedAt: null,
      dueAt: new Date(),
    } as const;
    await tx.stripeEvent.update({ where: { id: event.id }, data });
    await recordAction(tx, admin, {
      action: "Replayed an event",
      subject: `${event.type} ${event.id}`,
      before: { status: event.status },
      after: { status: "pending" },
    });
  });
}
