import type { Tx } from "../db/client";
import { replacePassword } from "./replace-password";
import { removeTwoStep } from "./two-step/set-up";

/** For an account that a stranger may have made: it gets this password, and every other way in is closed. */
export async function takeOver(tx: Tx, userId: string, passwordHash: string): Promise<void> {
  await replacePassword(tx, userId, passwordHash);
  await removeTwoStep(tx, userId);
  await tx.identity.deleteMany({ where: { userId } });
}
