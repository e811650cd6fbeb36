import { z } from "zod";
import { BursarError, fieldError, isBursarError, parseInput } from "../bursar-error";
import { db } from "../db/client";
import { clearAttempts, countAttempt, uncountAttempt } from "../limits/rate-limit";
import { log } from "../log";
import type { Account } from "./actor";
import { emailField, passwordField } from "./fields";
import { passwordMatches } from "./password-hash";

export const credentialsSchema = z.object({ email: emailField, password: passwordField });

/** The account that an email and password belong to. Only wrong guesses count against the limits. */
export async function authenticate(input: unknown, address: string): Promise<Account> {
  const { email, password } = parseInput(credentialsSchema, input);

  // Counted first and given back on success, so that parallel guesses cannot outrun the count. The tightest limit
  // comes first, so that one guesser uses up neither their school's allowance nor their victim's.
  await countAttempt("wrongPasswordsPerAccountAndAddress", `${email} ${address}`);
  await countAttempt("wrongPasswordsPerAddress", address);
  await countAttempt("wrongPasswordsPerAccount", email);

  const user = await db().user.findUnique({ where: { email } });
  const matches = await passwordMatches(user?.passwordHash, password);
  if (!user || !matches) {
    log.info({ userId: user?.id, address }, "A password was refused");
    throw new BursarError("wrong_password", "The email or password is wrong.");
  }

  await clearAttempts("wrongPasswordsPerAccountAndAddress", `${email} ${address}`);
  await uncountAttempt("wrongPasswordsPerAddress", address);
  await uncountAttempt("wrongPasswordsPerAccount", email);
  const { passwordHash, ...account } = user;
  return account;
}

/** For a step that someone at an unlocked screen must not be able to take. A wrong password is shown at `field`. */
export async function requirePassword(
  { email }: Account,
  field: string,
  password: string,
  address: string,
): Promise<void> {
  await authenticate({ email, password }, address).catch((error: unknown) => {
    if (!isBursarError(error, "wrong_password")) throw error;
    throw fieldError("wrong_password", field, "This is not your current password.");
  });
}

/** Someone who came through a provider has none until they ask for one. */
export async function hasPassword({ id }: Account): Promise<boolean> {
  return (await db().user.count({ where: { id, passwordHash: { not: "" } } })) > 0;
}
