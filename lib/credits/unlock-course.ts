import { requireAccount, type Actor } from "../accounts/actor";
import { withCustomerLock } from "../billing/customer-lock";
import { BursarError } from "../bursar-error";
import { refuseSecondCopy } from "../courses/refuse-second-copy";
import { countAttempt } from "../limits/rate-limit";
import { now } from "../now";
import { countOf, isIdentifier } from "../typed-text";
import { creditBalance } from "./ledger";

/**
 * Spends credits on a course, and returns the balance. It holds the same lock as the sync, so neither another spend nor
 * a refund can come between the look at the balance and the entry. `shownPrice` is what the learner agreed to.
 */
export async function unlockCourse(actor: Actor, slug: string, shownPrice?: number): Promise<number> {
  const account = requireAccount(actor);
  const { id: userId } = account;
  await countAttempt("billingActionsPerUser", userId);
  const createdAt = await now();
  return withCustomerLock(userId, async (tx) => {
    const course = isIdentifier(slug) && (await tx.course.findUnique({ where: { slug, published: true } }));
    if (!course) throw new BursarError("not_found", "There is no such course.");
    const { id: courseId, creditPrice: credits, title } = course;
    const balance = await creditBalance(account, tx);
    // A second click finds what the first one did.
    if (await tx.enrolment.count({ where: { userId, courseId, orderId: null, covered: true } })) return balance;

    if (!credits) throw new BursarError("not_now", "Credits do not unlock this course.");
    if (shownPrice !== undefined && shownPrice !== credits)
      throw new BursarError("price_changed", `It now costs ${countOf(credits, "credit")}, so none were spent.`);
    await refuseSecondCopy(tx, userId, courseId);
    if (balance < credits)
      throw new BursarError("too_few_credits", `It costs ${countOf(credits, "credit")}, and you have ${balance}.`);

    await tx.creditEntry.create({
      data: { userId, credits: -credits, reason: "unlock", description: title, createdAt },
    });
    await tx.enrolment.create({ data: { userId, courseId, credits, createdAt } });
    return balance - credits;
  });
}
