import { db } from "../db/client";

export const BEAT_EVERY_MS = 10_000;

export async function beat(): Promise<void> {
  await db().$executeRaw`INSERT INTO "Heartbeat" (at) VALUES (now()) ON CONFLICT (id) DO UPDATE SET at = now()`;
}

/** By the database's clock, which all machines share. Null when no worker has ever run. */
export async function secondsSinceBeat(): Promise<number | null> {
  const [row] = await db().$queryRaw<{ seconds: number }[]>`
    SELECT extract(epoch FROM now() - at)::float8 AS seconds FROM "Heartbeat"`;
  return row?.seconds ?? null;
}
