import { randomUUID } from "node:crypto";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import { withLock } from "../db/with-lock";
import { queueJob } from "../jobs/queue";
import { countAttempt } from "../limits/rate-limit";
import { queueMail } from "../mail/queue-mail";
import { AS_ACCOUNT, type Account } from "./actor";
import { emailField, nameField } from "./fields";

/** What an OpenID Connect provider has said of someone, in its own words. */
export type Claims = { iss: string; sub: string; email?: unknown; email_verified?: unknown; name?: unknown };

/** By the code of the error, which is all that the way back to the sign-in page can carry. */
export const IDENTITY_REFUSALS = {
  unverified_there: "That provider did not confirm your email address, so we cannot tell whose account this is.",
  unverified_here:
    "An account has this address, but has never verified it. Use “Forgot your password?” once, and then either way works.",
} as const;

function refusal(code: keyof typeof IDENTITY_REFUSALS): BursarError {
  return new BursarError(code, IDENTITY_REFUSALS[code]);
}

/**
 * The account that these claims sign in to. The first time, the two are linked by an email that both sides have
 * verified, or a new account is made. From then on only the provider's id counts.
 */
export async function accountOfIdentity(
  { iss: issuer, sub: subject, ...claims }: Claims,
  client: { address: string; locale: string },
): Promise<Account> {
  const where = { issuer_subject: { issuer, subject } };
  const known = await db().identity.findUnique({ where, include: { user: AS_ACCOUNT } });
  if (known) return known.user;

  const email = emailField.safeParse(claims.email).data;
  // Some providers send the flag as text.
  if (!email || String(claims.email_verified) !== "true") throw refusal("unverified_there");
  await countAttempt("signUpsPerAddress", client.address);

  return withLock(`identity:${email}`, async (tx) => {
    const name = nameField.safeParse(claims.name).data ?? email.replace(/@.*/, "");
    const fresh = { email, name, locale: client.locale, passwordHash: "", emailVerifiedAt: new Date() };
    const { count: made } = await tx.user.createMany({ data: fresh, skipDuplicates: true });
    const { id: userId, claimed, emailVerifiedAt } = await tx.user.findUniqueOrThrow({ where: { email } });
    // Anyone can sign up with an address and wait for its owner to arrive.
    if (claimed && !emailVerifiedAt) throw refusal("unverified_here");

    const data = { issuer, subject, userId, email };
    const { count: linked } = await tx.identity.createMany({ data, skipDuplicates: true });
    if (made) await queueJob(tx, "create-customer", { userId });
    else if (linked && claimed) await queueMail(tx, userId, `identity:${randomUUID()}`, { kind: "identity_linked" });
    return tx.user.update({
      where: { id: userId },
      data: { claimed: true, emailVerifiedAt: emailVerifiedAt ?? new Date() },
      ...AS_ACCOUNT,
    });
  });
}
