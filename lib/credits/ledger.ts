import { requireAccount, type Actor } from "../accounts/actor";
import { db, type Tx } from "../db/client";
import type { CreditEntry, CreditReason, Order } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";
import { now } from "../now";
import { describeOrder } from "../orders/order-terms";

async function sumOf(client: Tx, where: { userId: string } | { orderId: string }): Promise<number | null> {
  return (await client.creditEntry.aggregate({ where, _sum: { credits: true } }))._sum.credits;
}

/** Negative when credits were spent and their payment was then taken back. */
export async function creditBalance(actor: { id: string }, client: Tx = db()): Promise<number> {
  return (await sumOf(client, { userId: actor.id })) ?? 0;
}

export function listCreditEntries(actor: Actor, page: PageRequest): Promise<Page<CreditEntry>> {
  const where = { userId: requireAccount(actor).id };
  return readPage(page, (window) => db().creditEntry.findMany({ where, orderBy: { id: "desc" }, ...window }));
}

/** Of unlocks that are newest first, those that a negative balance leaves unpaid. */
function uncovered<Unlock extends { credits: number | null }>(unlocks: Unlock[], balance: number): Unlock[] {
  let debt = -balance;
  return unlocks.filter(({ credits }) => {
    const unpaid = debt > 0;
    debt -= credits ?? 0;
    return unpaid;
  });
}

/** Adds the entry, if any, that brings the ledger in line with an order's status. Call it under the buyer's lock. */
export async function bookCredits(tx: Tx, order: Order): Promise<void> {
  const { id: orderId, buyerId: userId, status, unitCredits, quantity } = order;
  const booked = await sumOf(tx, { orderId });
  const credits = (status === "paid" ? (unitCredits ?? 0) * quantity : 0) - (booked ?? 0);
  if (credits === 0) return;
  const gain: CreditReason = booked === null ? "purchase" : "restored";
  const reason = credits > 0 ? gain : status === "disputed" ? "dispute" : "refund";
  await tx.creditEntry.create({
    data: { userId, orderId, credits, reason, description: describeOrder(order), createdAt: await now() },
  });

  await coverUnlocks(tx, userId);
}

/** Undoes a closed unlock of a course that its user has now got in another way. New credits would pay for it a second time. */
export async function releaseUnlock(tx: Tx, userId: string, courseId: string): Promise<void> {
  const unlock = await tx.enrolment.findFirst({
    where: { userId, courseId, covered: false },
    include: { course: true },
  });
  if (!unlock?.credits) return;
  await tx.enrolment.delete({ where: { id: unlock.id } });
  await tx.creditEntry.create({
    data: {
      userId,
      credits: unlock.credits,
      reason: "restored",
      description: unlock.course.title,
      createdAt: await now(),
    },
  });
  await coverUnlocks(tx, userId);
}

async function coverUnlocks(tx: Tx, userId: string): Promise<void> {
  const where = { userId, orderId: null };
  const unlocks = await tx.enrolment.findMany({ where, orderBy: { id: "desc" } });
  const ids = uncovered(unlocks, await creditBalance({ id: userId }, tx)).map(({ id }) => id);
  await tx.enrolment.updateMany({ where: { ...where, id: { in: ids } }, data: { covered: false } });
  await tx.enrolment.updateMany({ where: { ...where, id: { notIn: ids }, covered: false }, data: { covered: true } });
}
