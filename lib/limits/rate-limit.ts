import { createHash } from "node:crypto";
import { RateLimiterPostgres } from "rate-limiter-flexible";
import { BursarError } from "../bursar-error";
import { pool } from "../db/client";
import { log } from "../log";

const MINUTE = 60;
const HOUR = 3600;

/** Limits by network address are wide, because a whole school can share one. The tight ones go by account. */
export const LIMITS = {
  signUpsPerAddress: { points: 1000, duration: HOUR },
  wrongPasswordsPerAddress: { points: 1000, duration: 15 * MINUTE },
  wrongPasswordsPerAccountAndAddress: { points: 10, duration: 15 * MINUTE },
  wrongPasswordsPerAccount: { points: 100, duration: HOUR },
  wrongSignInCodesPerUser: { points: 10, duration: 15 * MINUTE },
  wrongSignInCodesPerUserAndDay: { points: 30, duration: 24 * HOUR },
  resetsPerAddress: { points: 300, duration: HOUR },
  resetsPerAccount: { points: 5, duration: HOUR },
  verificationsPerUser: { points: 5, duration: HOUR },
  billingActionsPerUser: { points: 100, duration: 10 * MINUTE },
  newCardsPerUser: { points: 10, duration: HOUR },
  newCardsPerAddress: { points: 200, duration: HOUR },
  declinesPerUser: { points: 10, duration: HOUR },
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

function refusal(limit: Limit, msBeforeNext: number): BursarError {
  log.info({ limit }, "A rate limit was reached");
  const retryAfterSeconds = Math.max(1, Math.ceil(msBeforeNext / 1000));
  const minutes = Math.ceil(retryAfterSeconds / MINUTE);
  const wait = minutes === 1 ? "a minute" : minutes < 120 ? `${minutes} minutes` : `${Math.ceil(minutes / 60)} hours`;
  return new BursarError("rate_limited", `Too many attempts. Try again in ${wait}.`, { retryAfterSeconds });
}

/** Counts one attempt, and refuses it when the limit is used up. */
export async function countAttempt(limit: Limit, key: string): Promise<void> {
  const { consumedPoints, msBeforeNext } = await limiter(limit).penalty(digest(key));
  if (consumedPoints > LIMITS[limit].points) throw refusal(limit, msBeforeNext);
}

/** For attempts that are counted only once they have failed, and that a lock keeps in single file. */
export async function refuseIfUsedUp(limit: Limit, key: string): Promise<void> {
  const used = await limiter(limit).get(digest(key));
  if (used && used.consumedPoints >= LIMITS[limit].points) throw refusal(limit, used.msBeforeNext);
}

export async function uncountAttempt(limit: Limit, key: string): Promise<void> {
  await limiter(limit).reward(digest(key));
}

export async function clearAttempts(limit: Limit, key: string): Promise<void> {
  await limiter(limit).delete(digest(key));
}
