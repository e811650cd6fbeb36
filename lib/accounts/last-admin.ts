import { BursarError } from "../bursar-error";
import type { Tx } from "../db/client";

/**
 * Throws unless another admin can sign in. It locks the admins' rows until `tx` ends, so that the last two cannot step
 * down at the same moment.
 */
export async function refuseLastAdmin(tx: Tx, userId: string, message: string): Promise<void> {
  const admins = await tx.$queryRaw<{ id: string; claimed: boolean }[]>`
    SELECT id, claimed FROM "User" WHERE role = 'admin' ORDER BY id FOR NO KEY UPDATE`;
  const isAdmin = admins.some(({ id }) => id === userId);
  if (isAdmin && !admins.some(({ id, claimed }) => id !== userId && claimed)) throw new BursarError("not_now", message);
}
