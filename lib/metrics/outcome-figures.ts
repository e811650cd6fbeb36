import type { Tallies } from "./tallies";

export type OutcomeFigures = {
  trials: { converted: number; of: number };
  /** The commonest first. The reason is null when none was given. */
  reasons: { reason: string | null; count: number }[];
};

/** How the range's trials ended, and why its subscriptions were cancelled. */
export function outcomeFigures({ sum, keysOf }: Tallies): OutcomeFigures {
  return {
    trials: { converted: sum("trial", "within", "converted"), of: sum("trial", "within") },
    reasons: keysOf("reason")
      .map((key) => ({ reason: key || null, count: sum("reason", "within", key) }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count),
  };
}
