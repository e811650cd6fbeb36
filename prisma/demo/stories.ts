/** One thing that a demo learner does, on a day counted from the start of the year. */
export type Step = { day: number; learner: number } & (
  | { does: "subscribe"; plan: "Plus" | "Pro"; interval: "month" | "year"; currency: "usd" | "eur"; trial: boolean }
  | { does: "change"; plan: "Plus" | "Pro" }
  | { does: "cancel"; reason: "too_expensive" | "unused" | "missing_features" | "switched_service" }
  | { does: "buy"; course: number }
  | { does: "break card" | "fix card" | "ask for refund" }
);

export const DAYS = 365;

const LEARNERS = 36;
const REASONS = ["unused", "too_expensive", "unused", "missing_features", "too_expensive", "switched_service"] as const;

type Later = { [Kind in Step as Kind["does"]]: Omit<Kind, "learner"> }[Step["does"]];

/** What some do after subscribing, with the day counted from then. */
const LATER: Record<number, Later[]> = {
  1: [{ day: 100, does: "change", plan: "Pro" }],
  2: [
    { day: 75, does: "break card" },
    { day: 96, does: "fix card" },
  ],
  4: [{ day: 130, does: "break card" }],
  7: [{ day: 160, does: "change", plan: "Pro" }],
  8: [{ day: 33, does: "ask for refund" }],
  9: [{ day: 140, does: "change", plan: "Plus" }],
  14: [
    { day: 110, does: "break card" },
    { day: 126, does: "fix card" },
  ],
  19: [{ day: 70, does: "change", plan: "Pro" }],
  26: [{ day: 80, does: "break card" }],
};

/** After how many days some cancel. Those who do so within 14 were on a trial. */
const CANCELS: Record<number, number> = {
  0: 190,
  6: 9,
  8: 34,
  11: 80,
  15: 100,
  16: 200,
  18: 6,
  20: 105,
  22: 140,
  23: 115,
  30: 8,
};

/** A year of a small school that grows, the same each time. */
export function yearOfSteps(): Step[] {
  const steps: Step[] = [];
  for (let learner = 0; learner < LEARNERS; learner++) {
    const day = 2 + learner * 10;
    const plan = learner % 3 === 0 ? "Pro" : "Plus";
    const terms = {
      plan,
      interval: learner % 7 === 3 ? "year" : "month",
      currency: learner % 8 === 5 ? "eur" : "usd",
    } as const;
    steps.push({ day, learner, does: "subscribe", ...terms, trial: plan === "Pro" });
    for (const step of LATER[learner] ?? []) steps.push({ ...step, day: day + step.day, learner });
    const cancels = CANCELS[learner];
    if (cancels)
      steps.push({
        day: day + cancels,
        learner,
        does: "cancel",
        reason: REASONS[cancels % REASONS.length] ?? "unused",
      });
    if (learner === 11) steps.push({ day: day + 170, learner, does: "subscribe", ...terms, trial: false });
    if (learner % 4 === 2 && terms.currency === "usd")
      steps.push({ day: day + 21, learner, does: "buy", course: learner % 3 });
  }
  return steps.filter(({ day }) => day < DAYS).sort((a, b) => a.day - b.day);
}
