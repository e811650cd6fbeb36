import { subDays } from "date-fns/subDays";
import { db } from "../db/client";
import { pruneMemberLists } from "../import/members/uploads";
import { storage } from "../media/storage";

/** Deletes what has expired and what nothing reads any more. */
export async function prune(): Promise<void> {
  const expired = { where: { expiresAt: { lt: new Date() } } };
  await db().session.deleteMany(expired);
  await db().mailToken.deleteMany(expired);
  await db().rateLimit.deleteMany({ where: { expire: { lt: Date.now() } } });
  // Stripe forgets an idempotency key after a day, and so does the API.
  const yesterday = subDays(new Date(), 1);
  await db().stripeWrite.deleteMany({ where: { startedAt: { lt: yesterday } } });
  await db().apiRequest.deleteMany({ where: { createdAt: { lt: yesterday } } });
  // These hold names and addresses, which deleting an account does not reach.
  await db().import.deleteMany({ where: { kind: "stripe", updatedAt: { lt: subDays(new Date(), 30) } } });
  await db().reconciliation.deleteMany({ where: { startedAt: { lt: subDays(new Date(), 90) } } });
  // Well past the 30 days for which Stripe lists an event, or the look for lost ones would take it in again.
  await db().stripeEvent.deleteMany({
    where: { status: { in: ["handled", "ignored"] }, receivedAt: { lt: subDays(new Date(), 90) } },
  });
  await pruneMemberLists(subDays(new Date(), 7));
  await (await storage()).removePartial(yesterday);
}
