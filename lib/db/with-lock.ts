import { BursarError } from "../bursar-error";
import { timeLeft } from "../running-action";
import { lockDb, type Tx } from "./client";

const WAIT_MS = 10_000;
const WORK_MS = 120_000;

// To PostgreSQL, a timeout of 0 means none.
const patience = (): number => Math.max(1, timeLeft(WAIT_MS));

/** Holds a named lock until `tx` ends. */
export async function takeLock(tx: Tx, name: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`;
}

/**
 * Runs `work` in one transaction that holds the named lock against all processes. The lock and the writes share a
 * connection, so work that loses its lock cannot commit.
 */
export async function withLock<T>(name: string, work: (tx: Tx) => Promise<T>): Promise<T> {
  let locked = false;
  try {
    return await lockDb().$transaction(
      async (tx) => {
        await tx.$executeRaw`
          SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0)) FROM set_config('lock_timeout', ${String(patience())}, true)`;
        locked = true;
        return work(tx);
      },
      { maxWait: patience(), timeout: WORK_MS },
    );
  } catch (cause) {
    if (locked) throw cause;
    throw new BursarError("busy", "The site is busy and changed nothing. Try again in a moment.", { cause });
  }
}
