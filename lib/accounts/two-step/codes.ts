import { Secret, TOTP } from "otpauth";
import { fieldError } from "../../bursar-error";
import { db } from "../../db/client";
import { countAttempt, uncountAttempt } from "../../limits/rate-limit";
import { log } from "../../log";
import { hashToken } from "../secret-token";
import { unseal } from "./sealed-secret";

const RECOVERY_CODES = 10;

/** Each has 120 random bits, so a plain hash is enough. */
export function newRecoveryCodes(): { codes: string[]; hashes: string[] } {
  const plain = Array.from({ length: RECOVERY_CODES }, () => new Secret({ size: 15 }).base32.toLowerCase());
  return { codes: plain.map((code) => code.replace(/.{6}(?=.)/g, "$&-")), hashes: plain.map(hashToken) };
}

async function spendAppCode(userId: string, token: string): Promise<boolean> {
  const row = await db().twoStep.findUnique({ where: { userId } });
  const secret = row && unseal(row.secret);
  if (!secret) return false;
  const [app, timestamp] = [new TOTP({ secret }), Date.now()];
  // A phone's clock may be half a minute off.
  const drift = app.validate({ token, timestamp, window: 1 });
  if (drift === null) return false;
  const lastPeriod = app.counter({ timestamp }) + drift;
  const unused = { userId, lastPeriod: { lt: lastPeriod } };
  return (await db().twoStep.updateMany({ where: unused, data: { lastPeriod } })).count > 0;
}

async function spendRecoveryCode(userId: string, code: string): Promise<boolean> {
  const hash = hashToken(code);
  const spent = await db().$executeRaw`
    UPDATE "TwoStep" SET "recoveryHashes" = array_remove("recoveryHashes", ${hash})
    WHERE "userId" = ${userId} AND ${hash} = ANY("recoveryHashes")`;
  return spent > 0;
}

/** Uses up a code from the user's app or a recovery code, or throws. Only wrong ones count against the limits. */
export async function spendCode(userId: string, typed: unknown): Promise<void> {
  const code = typeof typed === "string" ? typed.replace(/[\s-]/g, "").toLowerCase() : "";
  if (!code) throw fieldError("code_needed", "twoStepCode", "Enter the code from your authenticator app.");
  const limits = ["wrongSignInCodesPerUser", "wrongSignInCodesPerUserAndDay"] as const;
  for (const limit of limits) await countAttempt(limit, userId);
  if (!(await (/^\d{6}$/.test(code) ? spendAppCode : spendRecoveryCode)(userId, code))) {
    log.info({ userId }, "A two-step code was refused");
    throw fieldError("code_needed", "twoStepCode", "This code is wrong, or was used already. Try the next one.");
  }
  for (const limit of limits) await uncountAttempt(limit, userId);
}
