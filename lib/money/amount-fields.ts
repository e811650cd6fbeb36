import { z } from "zod";
import { CURRENCIES } from "./currencies";
import { parseAmount } from "./parse-amount";

export const currencyField = z.enum(CURRENCIES, "Choose a currency.");

const names = new Intl.DisplayNames("en", { type: "currency" });

export const CURRENCY_CHOICES = CURRENCIES.map((value) => ({
  value,
  label: `${value.toUpperCase()} – ${names.of(value)}`,
}));

/** For a schema's transform: a typed price in the minor unit, with any problem reported at the field `amount`. */
export function readAmount(typed: { amount: string; currency: string }, context: z.RefinementCtx): number {
  const { amount = 0, problem } = parseAmount(typed.amount, typed.currency);
  if (problem) context.addIssue({ code: "custom", path: ["amount"], message: problem });
  return amount;
}
