import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { parseInput } from "../bursar-error";
import { db } from "../db/client";
import { clearAttempts, countAttempt } from "../limits/rate-limit";
import { queueMail } from "../mail/queue-mail";
import { emailField, newPasswordField } from "./fields";
import { findMailToken, linkExpired } from "./mail-tokens";
import { hashPassword } from "./password-hash";
import { replacePassword } from "./replace-password";

/** Longer than queueing a mail takes. */
const ANSWER_AFTER_MS = 250;

/** Ends the same way, and after the same time, whether or not the address has an account. */
export async function requestPasswordReset(input: unknown, address: string): Promise<void> {
  const { email } = parseInput(z.object({ email: emailField }), input);
  await countAttempt("resetsPerAccount", email);
  await countAttempt("resetsPerAddress", address);
  await Promise.all([mailLink(email), sleep(ANSWER_AFTER_MS)]);
}

async function mailLink(email: string): Promise<void> {
  const user = await db().user.findUnique({ where: { email } });
  if (!user) return;
  const [name, kind] = user.claimed ? (["reset", "reset_password"] as const) : (["claim", "claim_account"] as const);
  await db().$transaction((tx) => queueMail(tx, user.id, `${name}:${randomUUID()}`, { kind }));
}

/** Takes a reset link or a claim link, and returns the account's email. The link proves that address, so it verifies it and lifts a lock-out too. */
export async function resetPassword(input: unknown, address: string): Promise<string> {
  const { token, password } = parseInput(z.object({ token: z.string(), password: newPasswordField }), input);
  const found = (await findMailToken(token, "reset_password")) ?? (await findMailToken(token, "claim_account"));
  if (!found) throw linkExpired();

  const passwordHash = await hashPassword(password);
  const { email } = await db().$transaction(async (tx) => {
    const { count } = await tx.mailToken.deleteMany({ where: { hash: found.hash } });
    if (count === 0) throw linkExpired();
    await replacePassword(tx, found.userId, passwordHash);
    // Whoever held the account under another address may have left a way back in.
    await tx.identity.deleteMany({ where: { userId: found.userId, email: { not: found.email } } });
    return tx.user.update({ where: { id: found.userId }, data: { emailVerifiedAt: new Date() } });
  });
  await clearAttempts("wrongPasswordsPerAccountAndAddress", `${email} ${address}`);
  await clearAttempts("wrongPasswordsPerAccount", email);
  return email;
}
