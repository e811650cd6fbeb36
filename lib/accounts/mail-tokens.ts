import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import type { MailToken, MailTokenPurpose } from "../db/generated/client";
import { hashToken, newToken } from "./secret-token";

export const TOKEN_HOURS: Record<MailTokenPurpose, number> = {
  verify_email: 72,
  reset_password: 1,
  change_email: 24,
  claim_account: 7 * 24,
};

/** Called as the mail is sent, so that neither the queue nor the mail's row ever holds a usable token. */
export async function issueMailToken(userId: string, email: string, purpose: MailTokenPurpose): Promise<string> {
  const { token, hash } = newToken();
  const expiresAt = new Date(Date.now() + TOKEN_HOURS[purpose] * 3600_000);
  await db().mailToken.create({ data: { hash, userId, email, purpose, expiresAt } });
  return token;
}

/** A token proves the address that it was mailed to, so it is void once the account no longer has, or wants, that one. */
export async function findMailToken(token: string, purpose: MailTokenPurpose): Promise<MailToken | null> {
  const found = await db().mailToken.findUnique({
    where: { hash: hashToken(token), purpose, expiresAt: { gt: new Date() } },
    include: { user: true },
  });
  return found && found.email === (purpose === "change_email" ? found.user.pendingEmail : found.user.email)
    ? found
    : null;
}

export function linkExpired(): BursarError {
  return new BursarError("link_expired", "This link has expired or was used already. Ask for a new one.");
}
