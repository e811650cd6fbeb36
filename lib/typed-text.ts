import { z } from "zod";

/** One line of typed text. PostgreSQL cannot store NUL, and line breaks have no place in a mail header. */
export function line(label: string, maxLength: number): z.ZodString {
  return z
    .string(`${label} is required.`)
    .trim()
    .max(maxLength, `${label} can have at most ${maxLength} characters.`)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, `${label} cannot contain line breaks or control characters.`);
}

/** Whether an id or slug from a request is worth looking up. */
export function isIdentifier(value: unknown): value is string {
  return typeof value === "string" && /^[\w-]{1,255}$/.test(value);
}

/** A whole number from a form. An empty field counts as 0. */
export function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const error = `Enter a whole number from ${min} to ${max}.`;
  return z
    .string(error)
    .trim()
    .regex(/^\d*$/, error)
    .transform(Number)
    .pipe(z.number(error).min(min, error).max(max, error));
}

/** The id that an empty form is given, so that sending it twice makes one thing. */
export const newIdField = z.uuid("This form is out of date. Reload the page.");

/** The same, as part of an id at Stripe. */
export const draftIdField = newIdField.transform((id) => id.replaceAll("-", ""));

/** "1 lesson", "3 lessons". */
export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
