import { z } from "zod";
import { currencyField, readAmount } from "../money/amount-fields";
import { toDecimal } from "../money/format-money";
import { line, wholeNumber } from "../typed-text";
import { INTERVALS } from "./intervals";
import type { PlanWithPrices } from "./list-plans";
import { slotOf } from "./offered-prices";
import { MAX_ORDER, MAX_TRIAL_DAYS } from "./product-metadata";

// Stripe's limits on a product's marketing features.
const MAX_FEATURES = 15;
const MAX_FEATURE_LENGTH = 80;
const MAX_PRICES = 30;

const features = z
  .string()
  .transform((text) => text.split(/\r\n?|\n/).map((feature) => feature.replace(/^\s*[-*•]\s+/, "").trim()))
  .transform((lines) => lines.filter(Boolean))
  .pipe(z.array(z.string()).max(MAX_FEATURES, `List at most ${MAX_FEATURES} features.`))
  .superRefine((lines, context) => {
    for (const [index, feature] of lines.entries()) {
      const message = line(`Feature ${index + 1}`, MAX_FEATURE_LENGTH).safeParse(feature).error?.issues[0]?.message;
      if (message) context.addIssue({ code: "custom", message });
    }
  });

const price = z
  .object({
    interval: z.enum(INTERVALS, "Choose an interval."),
    currency: currencyField,
    amount: z.string("Enter an amount."),
  })
  .transform((typed, context) => ({ ...typed, amount: readAmount(typed, context) }));

const prices = z
  .array(price)
  .min(1, "Add at least one price.")
  .max(MAX_PRICES, `A plan can have at most ${MAX_PRICES} prices.`)
  .superRefine((list, context) => {
    const slots = list.map(slotOf);
    for (const [index, slot] of slots.entries()) {
      const message = "This interval and currency already have a price above.";
      if (slots.indexOf(slot) < index) context.addIssue({ code: "custom", path: [index, "amount"], message });
    }
  });

/** A plan as an admin types it. */
export const planSchema = z.object({
  name: line("Name", 60).min(1, "Enter a name."),
  description: line("Description", 300),
  features,
  order: wholeNumber(1, MAX_ORDER),
  trialDays: wholeNumber(0, MAX_TRIAL_DAYS),
  highlighted: z.boolean(),
  prices,
});

export type TypedPlan = z.input<typeof planSchema>;
export type PlanInput = z.output<typeof planSchema>;

/** A stored plan, as the form shows it. */
export function toTypedPlan({
  name,
  description,
  features,
  order,
  trialDays,
  highlighted,
  prices,
}: PlanWithPrices): TypedPlan {
  return {
    name,
    description,
    highlighted,
    features: features.join("\n"),
    order: String(order),
    trialDays: String(trialDays),
    prices: prices.map((one) => ({ interval: one.interval, currency: one.currency, amount: toDecimal(one) })),
  };
}
