import { randomUUID } from "node:crypto";
import { Secret, TOTP } from "otpauth";
import { z } from "zod";
import { recordAction } from "../../audit/record-action";
import { BursarError, parseInput } from "../../bursar-error";
import { db, type Tx } from "../../db/client";
import { queueMail } from "../../mail/queue-mail";
import { loadSite } from "../../site/site";
import { requireAccount, type Account, type Actor } from "../actor";
import { hasPassword, requirePassword } from "../authenticate";
import { passwordField } from "../fields";
import { findAccount } from "../find-account";
import { signOutElsewhere } from "../sessions";
import { newRecoveryCodes, spendCode } from "./codes";
import { seal, unseal } from "./sealed-secret";

/** `uri` is what the QR code holds. */
export type TwoStepState =
  { stage: "off" } | { stage: "pairing"; secret: string; uri: string } | { stage: "on"; recoveryCodesLeft: number };

export async function loadTwoStep(actor: Actor): Promise<TwoStepState> {
  const { id: userId, email, twoStepSince } = requireAccount(actor);
  const row = await db().twoStep.findUnique({ where: { userId } });
  if (row && twoStepSince) return { stage: "on", recoveryCodesLeft: row.recoveryHashes.length };
  const secret = row && unseal(row.secret);
  if (!secret) return { stage: "off" };
  // A colon separates the two names in the address.
  const issuer = (await loadSite()).name.replaceAll(":", " ");
  return { stage: "pairing", secret, uri: new TOTP({ secret, issuer, label: email }).toString() };
}

function requireOff(actor: Actor): Account {
  const account = requireAccount(actor);
  if (account.twoStepSince) throw new BursarError("not_now", "Two-step sign-in is on already. Reload the page.");
  return account;
}

function requireOn(actor: Actor): Account {
  const account = requireAccount(actor);
  if (!account.twoStepSince) throw new BursarError("not_now", "Two-step sign-in is off. Reload the page.");
  return account;
}

/** Makes the secret for an app. The address has to be verified, or a stranger could lock its owner out. */
export async function beginTwoStep(actor: Actor): Promise<void> {
  const { id: userId, emailVerifiedAt } = requireOff(actor);
  if (!emailVerifiedAt) throw new BursarError("not_now", "Verify your email first, with the link that we mailed you.");
  await db().$transaction(async (tx) => {
    await tx.twoStep.deleteMany({ where: { userId, user: { twoStepSince: null } } });
    await tx.twoStep.createMany({ data: { userId, secret: seal(new Secret().base32) }, skipDuplicates: true });
  });
}

/** Turns it on once the app has shown a right code, and returns the recovery codes. Only their hashes are kept. */
export async function turnOnTwoStep(
  actor: Actor,
  input: { twoStepCode?: string; password?: string },
  client: { address: string; sessionId?: string },
): Promise<string[]> {
  const account = requireOff(actor);
  const userId = account.id;
  if (await hasPassword(account)) {
    const { password } = parseInput(z.object({ password: passwordField }), input);
    await requirePassword(account, "password", password, client.address);
  }
  await spendCode(userId, input.twoStepCode);
  const { codes, hashes } = newRecoveryCodes();
  await db().$transaction(async (tx) => {
    await tx.twoStep.update({ where: { userId }, data: { recoveryHashes: hashes } });
    await tx.user.update({ where: { id: userId }, data: { twoStepSince: new Date() } });
    await signOutElsewhere(tx, userId, client.sessionId);
    await queueMail(tx, userId, `two-step:${randomUUID()}`, { kind: "two_step_on" });
  });
  return codes;
}

/** The earlier ones stop working. */
export async function renewRecoveryCodes(actor: Actor, code: unknown): Promise<string[]> {
  const { id: userId } = requireOn(actor);
  await spendCode(userId, code);
  const { codes, hashes } = newRecoveryCodes();
  await db().twoStep.update({ where: { userId }, data: { recoveryHashes: hashes } });
  return codes;
}

export async function removeTwoStep(tx: Tx, userId: string): Promise<void> {
  await tx.twoStep.deleteMany({ where: { userId } });
  const wasOn = { id: userId, twoStepSince: { not: null } };
  const { count } = await tx.user.updateMany({ where: wasOn, data: { twoStepSince: null } });
  if (count > 0) await queueMail(tx, userId, `two-step:${randomUUID()}`, { kind: "two_step_off" });
}

export async function turnOffTwoStep(actor: Actor, code: unknown): Promise<void> {
  const { id } = requireOn(actor);
  await spendCode(id, code);
  await db().$transaction((tx) => removeTwoStep(tx, id));
}

/** For the operator's command line only: the way back for someone who has lost both their app and their recovery codes. */
export async function resetTwoStep(email: string): Promise<void> {
  const account = await findAccount(email);
  if (!account?.twoStepSince) throw new BursarError("not_found", `${email} has no account with two-step sign-in.`);
  await db().$transaction(async (tx) => {
    await removeTwoStep(tx, account.id);
    await signOutElsewhere(tx, account.id);
    await recordAction(tx, "command line", { action: "Turned off two-step sign-in", memberId: account.id });
  });
}
