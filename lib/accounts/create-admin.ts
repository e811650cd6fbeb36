import { recordAction } from "../audit/record-action";
import { parseInput } from "../bursar-error";
import { db } from "../db/client";
import type { Account } from "./actor";
import { createUser } from "./create-user";
import { hashPassword } from "./password-hash";
import { signUpSchema } from "./sign-up";
import { takeOver } from "./take-over";

/** For the operator's command line only: it asks for no admin, since the first one is made here. */
export async function createAdmin(input: unknown): Promise<Account> {
  const admin = await createUser({ ...parseInput(signUpSchema, input), role: "admin", verified: true });
  await recordAction(db(), "command line", { action: "Created an admin", memberId: admin.id });
  return admin;
}

/**
 * Makes an existing account an admin. The password is replaced, because anyone could have signed up with the
 * operator's address and be waiting for this.
 */
export async function promoteToAdmin(input: unknown): Promise<void> {
  const { email, password } = parseInput(signUpSchema, input);
  const passwordHash = await hashPassword(password);
  await db().$transaction(async (tx) => {
    const user = await tx.user.update({ where: { email }, data: { role: "admin", emailVerifiedAt: new Date() } });
    await takeOver(tx, user.id, passwordHash);
    await recordAction(tx, "command line", { action: "Made an admin, with a new password", memberId: user.id });
  });
}
