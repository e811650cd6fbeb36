import { ownsCourse } from "../access/ownership";
import { BursarError } from "../bursar-error";
import type { Tx } from "../db/client";

/** Throws if a user has a course, or may soon have it, before they give money, credits or a code for it. */
export async function refuseSecondCopy(tx: Tx, userId: string, courseId: string): Promise<void> {
  if (await ownsCourse({ id: userId }, courseId, tx))
    throw new BursarError("already_owned", "You own this course already, so it was not added again.");
  if (await tx.course.count({ where: { id: courseId, authorId: userId } }))
    throw new BursarError("already_owned", "You wrote this course, so it is open to you already.");

  const own = { buyerId: userId, gift: false, product: { courseId } };
  if (await tx.order.count({ where: { ...own, status: "pending", needsConfirmation: false } }))
    throw new BursarError("payment_pending", "Your payment for this course is on its way. It opens when that arrives.");
  if (await tx.transaction.count({ where: { order: own, kind: "dispute", status: "pending" } }))
    throw new BursarError("not_now", "Your payment for this course is disputed. Wait until your bank has decided.");
}
