import { millisecondsInHour } from "date-fns/constants";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import type { ApiToken } from "../db/generated/client";
import { isIdentifier } from "../typed-text";
import { AS_ACCOUNT, asActor, requireAccount, type Account, type Actor } from "./actor";
import { hashToken, newToken } from "./secret-token";

const MAX_TOKENS = 100;

export type TokenFacts = Pick<ApiToken, "id" | "name" | "createdAt" | "usedAt">;

/** Only its hash is kept. Past the limit, the token that has been idle longest makes room. */
export async function issueApiToken({ id: userId, passwordVersion }: Account, name = ""): Promise<string> {
  const idle = await db().$queryRaw<{ id: string }[]>`
    SELECT id FROM "ApiToken" WHERE "userId" = ${userId} ORDER BY coalesce("usedAt", "createdAt") DESC OFFSET ${MAX_TOKENS - 1}`;
  if (idle.length > 0) await db().apiToken.deleteMany({ where: { id: { in: idle.map(({ id }) => id) } } });
  const { token, hash } = newToken("bursar_");
  await db().apiToken.create({ data: { hash, name, userId, passwordVersion } });
  return token;
}

export async function actorOfApiToken(token: string): Promise<Actor> {
  const row = await db().apiToken.findUnique({ where: { hash: hashToken(token) }, include: { user: AS_ACCOUNT } });
  if (!row || row.passwordVersion !== row.user.passwordVersion) return null;
  if (Date.now() - Number(row.usedAt) > millisecondsInHour)
    await db().apiToken.updateMany({ where: { id: row.id }, data: { usedAt: new Date() } });
  return asActor(row.user);
}

/** Those that still work, newest first. */
export function listApiTokens(actor: Actor): Promise<TokenFacts[]> {
  const { id: userId, passwordVersion } = requireAccount(actor);
  return db().apiToken.findMany({
    where: { userId, passwordVersion },
    select: { id: true, name: true, createdAt: true, usedAt: true },
    orderBy: { id: "desc" },
  });
}

export async function revokeApiToken(actor: Actor, id: unknown): Promise<void> {
  const { id: userId } = requireAccount(actor);
  const revoked = isIdentifier(id) && (await db().apiToken.deleteMany({ where: { id, userId } })).count;
  if (!revoked) throw new BursarError("not_found", "You have no such token. It may have been revoked already.");
}
