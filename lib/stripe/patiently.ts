import { setTimeout as sleep } from "node:timers/promises";
import { isBursarError } from "../bursar-error";
import { isOutage } from "./errors";

const TRIES = 7;

/** Whether the same work may well succeed later. */
export function isPassing(error: unknown): boolean {
  return isOutage(error) || isBursarError(error, "busy");
}

/** For a step of long work, which is safe to repeat. It waits out a rate limit or a short outage: about a minute in all. */
export async function patiently<T>(work: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (tries === TRIES || !isPassing(error)) throw error;
      await sleep(500 * 2 ** tries);
    }
  }
}
