import { randomUUID } from "node:crypto";
import { db } from "../db/client";
import { countAttempt } from "../limits/rate-limit";
import { queueMail } from "../mail/queue-mail";

/** Mails an imported person the link with which they choose a password. Nothing else leads into their account. */
export async function offerClaim({ id, email }: { id: string; email: string }): Promise<void> {
  await countAttempt("resetsPerAccount", email);
  await db().$transaction((tx) => queueMail(tx, id, `claim:${randomUUID()}`, { kind: "claim_account" }));
}
