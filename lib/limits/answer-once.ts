import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import { digestOf } from "../stripe/write-once";

/** Longer than any action may take, so that only a server that died leaves a key for another to take over. */
const BUSY_MS = 30_000;

export type Answer = { status: number; body: string };

/**
 * Answers a request under a client's Idempotency-Key, or repeats the answer that it got before. A failure that may pass
 * is not kept, so the same key can be sent again. What runs then has to find anything that the first try did.
 */
export async function answerOnce(
  { userId, key, request }: { userId: string; key: string; request: unknown },
  work: () => Promise<Answer>,
): Promise<Answer> {
  const [where, fingerprint] = [{ userId, key }, digestOf(request)];
  await db().apiRequest.createMany({ data: { ...where, fingerprint, busyUntil: new Date(0) }, skipDuplicates: true });
  const { count } = await db().apiRequest.updateMany({
    where: { ...where, fingerprint, status: null, busyUntil: { lt: new Date() } },
    data: { busyUntil: new Date(Date.now() + BUSY_MS) },
  });
  if (count === 0) {
    const first = await db().apiRequest.findUniqueOrThrow({ where: { userId_key: where } });
    if (first.fingerprint !== fingerprint)
      throw new BursarError(
        "key_reused",
        "This Idempotency-Key was used for another request. Make a new one for each.",
      );
    if (first.status !== null) return { status: first.status, body: first.body ?? "" };
    throw new BursarError(
      "key_in_use",
      "The first request with this Idempotency-Key is still running. Send the same key again.",
      {
        retryAfterSeconds: 1,
      },
    );
  }

  let answer: Answer | undefined;
  try {
    answer = await work();
    return answer;
  } finally {
    const lasting = answer && answer.status < 500 && answer.status !== 429;
    await db().apiRequest.updateMany({ where, data: { busyUntil: new Date(0), ...(lasting && answer) } });
  }
}
