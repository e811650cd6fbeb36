import { AsyncLocalStorage } from "node:async_hooks";
import { perProcess } from "./per-process";

type Action = { endsAt: number; mayHaveWritten: boolean };

/** Leaves room, within the 15 seconds that anyone is asked to wait, for the answer to be rendered. */
const LIMIT_MS = 12_000;

const running = perProcess("action", () => new AsyncLocalStorage<Action>());

/** Runs something that a person waits for. All of its locks and Stripe calls share one time limit. */
export function runAction<T>(work: (action: Action) => Promise<T>): Promise<T> {
  const action = { endsAt: Date.now() + LIMIT_MS, mayHaveWritten: false };
  return running().run(action, work, action);
}

export function isInAction(): boolean {
  return running().getStore() !== undefined;
}

/** How long the next wait may be. A job has no limit of its own, and gets `atMostMs`. */
export function timeLeft(atMostMs: number): number {
  return Math.max(0, Math.min(atMostMs, (running().getStore()?.endsAt ?? Infinity) - Date.now()));
}

/** Notes that a write to Stripe is starting. The returned function takes that back, for a write that Stripe refused. */
export function noteWrite(): () => void {
  const action = running().getStore() ?? { mayHaveWritten: false };
  const before = action.mayHaveWritten;
  action.mayHaveWritten = true;
  return () => void (action.mayHaveWritten = before);
}
