import { createHash, randomUUID } from "node:crypto";
import type Stripe from "stripe";
import { db, type Tx } from "../db/client";
import { noteWrite } from "../running-action";
import { isOutage, isStripeError } from "./errors";

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex");
}

/**
 * Makes one write to Stripe under an idempotency key that is recorded first and lives until `tx` commits. A retry after
 * a lost reply or a crash gets the same key, so the write happens once.
 *
 * `name` says what is written to, and may be used once per transaction. `intent` holds the parameters and whatever
 * else tells this write from a later one just like it; another intent gets a new key.
 */
export async function writeOnce<T>(
  tx: Tx,
  { name, intent }: { name: string; intent: unknown },
  write: (options: Stripe.RequestOptions) => Promise<T>,
): Promise<T> {
  const fingerprint = digestOf(intent);
  // Outside `tx`, so that the record outlives a rollback.
  await db().stripeWrite.deleteMany({ where: { name, fingerprint: { not: fingerprint } } });
  const { idempotencyKey } = await db().stripeWrite.upsert({
    where: { name },
    create: { name, fingerprint, idempotencyKey: randomUUID() },
    update: {},
  });
  const takeBack = noteWrite();
  try {
    const result = await write({ idempotencyKey });
    await tx.stripeWrite.deleteMany({ where: { name } });
    return result;
  } catch (error) {
    // Stripe replays an error for a day, so an answered failure needs a new key. Callers read before they write,
    // which finds anything that a 500 left behind. A 409 says that the first request is still running.
    const answered = isStripeError(error) && error.statusCode !== undefined && error.statusCode !== 409;
    if (isStripeError(error) && !isOutage(error)) takeBack();
    if (answered) await db().stripeWrite.deleteMany({ where: { name } });
    throw error;
  }
}
