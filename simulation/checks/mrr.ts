import { expect } from "vitest";
import { db } from "@/lib/db/client";
import { isSetToEnd } from "../model/plan-access";

const TIMES_A_MONTH = { week: 52 / 12, month: 1, year: 1 / 12 };

/** As docs/metrics.md has it. */
function expectedMrr(subscription) {
  const { unit_amount, recurring } = subscription.item.price;
  const counts = ["active", "past_due"].includes(subscription.status) && !isSetToEnd(subscription);
  return counts ? Math.round(unit_amount * TIMES_A_MONTH[recurring.interval]) : 0;
}

export async function checkMrr({ learner, stripe }) {
  const history = await db().subscriptionChange.findMany({ where: { userId: learner.id }, orderBy: { id: "asc" } });
  for (const subscription of stripe.subscriptions) {
    const rows = history.filter(({ stripeSubscriptionId }) => stripeSubscriptionId === subscription.id);
    const [sum, last] = [rows.reduce((total, { delta }) => total + delta, 0), rows.at(-1)?.mrr];
    expect(sum, `The changes in ${learner.name}'s MRR add up to the last row`).toBe(last);
    expect(last, `${learner.name}'s MRR is the model's`).toBe(expectedMrr(subscription));
  }
}
