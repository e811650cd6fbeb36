import { fieldError } from "../../bursar-error";
import { db } from "../../db/client";
import type { Plan } from "../../db/generated/client";
import { quoted } from "./list-file";

/** Lowest first, and archived ones last. */
export function loadPlans(): Promise<Plan[]> {
  return db().plan.findMany({ orderBy: [{ archived: "asc" }, { order: "asc" }, { createdAt: "asc" }] });
}

function named(plans: Plan[], name: string): Plan | undefined {
  return plans.find((plan) => plan.name.toLowerCase() === name.trim().toLowerCase());
}

/** Gives the plan for a row's tiers: the operator's, by id or name; else the highest that they name; else the lowest. */
export function planChooser(plans: Plan[], choice?: string): (tiers: string) => Plan | undefined {
  if (!choice) {
    return (tiers) =>
      [tiers, ...tiers.split(",")].flatMap((tier) => named(plans, tier) ?? []).sort((a, b) => b.order - a.order)[0] ??
      plans[0];
  }
  const chosen = plans.find(({ id }) => id === choice) ?? named(plans, choice);
  if (chosen) return () => chosen;
  const present = plans.length > 0 ? `The plans are ${plans.map(({ name }) => quoted(name)).join(", ")}.` : "";
  throw fieldError("invalid_input", "plan", `There is no plan ${quoted(choice)}. ${present}`.trim());
}
