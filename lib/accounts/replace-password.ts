import type { Tx } from "../db/client";
import { queueMail } from "../mail/queue-mail";
import { signOutElsewhere } from "./sessions";

/** Sets a password, and voids the reset and claim links, a change of email, the API tokens and every session but `keptSessionId`. */
export async function replacePassword(
  tx: Tx,
  userId: string,
  passwordHash: string,
  keptSessionId?: string,
): Promise<void> {
  const { count: justClaimed } = await tx.user.updateMany({
    where: { id: userId, claimed: false },
    data: { claimed: true },
  });
  await tx.user.update({ where: { id: userId }, data: { passwordHash, pendingEmail: null } });
  const passwordVersion = await signOutElsewhere(tx, userId, keptSessionId);
  await tx.mailToken.deleteMany({ where: { userId, purpose: { in: ["reset_password", "claim_account"] } } });
  if (!justClaimed) await queueMail(tx, userId, `password:${userId}:${passwordVersion}`, { kind: "password_changed" });
}
