import { NO_ROWS, STANDING_ROWS, type StandingRows } from "../access/load-standing";
import { db } from "../db/client";
import { AS_ACCOUNT, type Account, type Actor } from "./actor";

export const SESSION_SECONDS = 30 * 24 * 3600;

/** The cookie holds only this id, so that signing out or a new password ends a session for good. */
export async function startSession({ id: userId, passwordVersion }: Account): Promise<string> {
  const expiresAt = new Date(Date.now() + SESSION_SECONDS * 1000);
  return (await db().session.create({ data: { userId, passwordVersion, expiresAt } })).id;
}

/** A page needs both, and gets them with one query. */
export type Reader = { actor: Actor; rows: StandingRows };

export async function readerOfSession(sessionId: string | undefined): Promise<Reader> {
  const session =
    sessionId &&
    (await db().session.findUnique({
      where: { id: sessionId, expiresAt: { gt: new Date() } },
      include: { user: { ...AS_ACCOUNT, include: STANDING_ROWS } },
    }));
  if (!session || session.passwordVersion !== session.user.passwordVersion) return { actor: null, rows: NO_ROWS };
  const { subscriptions, complimentary, ...actor } = session.user;
  return { actor, rows: { subscriptions, complimentary } };
}

export async function endSession(sessionId: string): Promise<void> {
  await db().session.deleteMany({ where: { id: sessionId } });
}
