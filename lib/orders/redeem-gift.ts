import { requireAccount, type Actor } from "../accounts/actor";
import { withCustomerLock } from "../billing/customer-lock";
import { fieldError, type BursarError } from "../bursar-error";
import { refuseSecondCopy } from "../courses/refuse-second-copy";
import { releaseUnlock } from "../credits/ledger";
import type { Course } from "../db/generated/client";
import { countAttempt, uncountAttempt } from "../limits/rate-limit";
import { now } from "../now";
import { readGiftCode } from "./gift-codes";

const refused = (message: string): BursarError => fieldError("code_refused", "code", message);

/** Uses up a gift code and enrols the caller. Someone who has the course already keeps the code for another person. */
export async function redeemGift(actor: Actor, typed: string): Promise<Course> {
  const { id: userId } = requireAccount(actor);
  await countAttempt("wrongGiftCodesPerUser", userId);
  const code = readGiftCode(typed);
  if (!code) throw fieldError("invalid_input", "code", "A gift code has 16 letters and digits, in groups of four.");
  const createdAt = await now();

  const redeemed = await withCustomerLock(userId, async (tx) => {
    const gift = await tx.giftCode.findUnique({
      where: { code },
      include: { order: { include: { product: { include: { course: true } } } } },
    });
    const course = gift?.order.product.course;
    if (!gift || !course) throw refused("There is no such code. Check it for typing mistakes.");
    const { orderId, order } = gift;
    if (order.status !== "paid")
      throw refused(`This code does not work, because the payment for it was ${order.status}.`);
    // A second click finds what the first one did.
    if (gift.redeemedAt && (await tx.enrolment.count({ where: { orderId, userId } }))) return course;
    if (!gift.redeemedAt) await refuseSecondCopy(tx, userId, course.id);

    // The lock is the caller's own, so this is what keeps two people from sharing a code.
    const { count } = await tx.giftCode.updateMany({
      where: { code, redeemedAt: null },
      data: { redeemedAt: createdAt },
    });
    if (count === 0) throw refused("This code has been used already.");
    await releaseUnlock(tx, userId, course.id);
    await tx.enrolment.create({ data: { userId, courseId: course.id, orderId, createdAt } });
    return course;
  });
  await uncountAttempt("wrongGiftCodesPerUser", userId);
  return redeemed;
}
