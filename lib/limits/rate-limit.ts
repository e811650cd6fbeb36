import { createHash } from "node:crypto";
import { RateLimiterPostgres } from "rate-limiter-flexible";
import { BursarError } from "../bursar-error";
import { pool } from "../db/client";

const MINUTE = 60;
const HOUR = 3600;

/** Limits by network address are wide, because a whole school can share one. The tight ones go by account. */
export const LIMITS = {
  signUpsPerAddress: { points: 1000, duration: HOUR },
  wrongPasswordsPerAddress: { points: 1000, duration: 15 * MINUTE },
  wrongPasswordsPerAccountAndAddress: { points: 10, duration: 15 * MINUTE },
  wrongPasswordsPerAccount: { points: 100, duration: HOUR },
  resetsPerAddress: { points: 300, duration: HOUR },
  resetsPerAccount: { points: 5, duration: HOUR },
  verificationsPerUser: { points: 5, duration: HOUR },
  billingActionsPerUser: { points: 100, duration: 10 * MINUTE },
  newCardsPerUser: { points: 10, duration: HOUR },
  wrongCodesPerAddress: { points: 300, duration: HOUR },
  downloadsPerUser: { points: 10, duration: HOUR },
  wrongGiftCodesPerUser: { points: 20, duration: HOUR },
  exportsPerUser: { points: 60, duration: HOUR },
  uploadsPerUser: { points: 300, duration: HOUR },
  apiCallsPerUser: { points: 1200, duration: MINUTE },
  apiCallsPerAddress: { points: 6000, duration: MINUTE },
};

export type Limit = keyof typeof LIMITS;

function limiter(limit: Limit): RateLimiterPostgres {
  return new RateLimiterPostgres({
    ...LIMITS[limit],
    keyPrefix: limit,
    storeClient: pool(),
    storeType: "pool",
    tableName: "RateLimit",
    tableCreated: true,
    clearExpiredByTimeout: false,
  });
}

function digest(key: string): string {
  return createHash("sha256").update(key).digest("base64url");
}

/** Counts one attempt, and refuses it when the limit is used up. */
export async function countAttempt(limit: Limit, key: string): Promise<void> {
  const { consumedPoints, msBeforeNext } = await limiter(limit).penalty(digest(key));
  if (consumedPoints <= LIMITS[limit].points) return;
  const retryAfterSeconds = Math.max(1, Math.ceil(msBeforeNext / 1000));
  const minutes = Math.ceil(retryAfterSeconds / MINUTE);
  const wait = minutes === 1 ? "a minute" : `${minutes} minutes`;
  throw new BursarError("rate_limited", `Too many attempts. Try again in ${wait}.`, { retryAfterSeconds });
}

export async function uncountAttempt(limit: Limit, key: string): Promise<void> {
  await limiter(limit).reward(digest(key));
}

export async function clearAttempts(limit: Limit, key: string): Promise<void> {
  await limiter(limit).delete(digest(key));
}
