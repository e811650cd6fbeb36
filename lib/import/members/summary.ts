import { countOf } from "../../typed-text";
import type { Source } from "./columns";

/** `complimentary` and `customerIds` count what this run gives, and `paid` what the file says. */
export type Counts = Record<
  "added" | "existing" | "complimentary" | "paid" | "customerIds" | "warnings" | "rejected",
  number
>;

/** `guessedLine` is the first line that was taken for Windows-1252. */
export type Summary = Counts & { source: Source; dryRun: boolean; guessedLine?: number };

export const SOURCE_NAMES: Record<Source, string> = {
  Ghost: "Ghost’s export",
  Substack: "Substack’s export",
  sheet: "a plain sheet",
};

export function describeGuess(line: number): string {
  return `Line ${line} is not UTF-8, and is read as Windows-1252. If names look wrong, choose the file’s encoding.`;
}

export function describeSummary(summary: Summary): string[] {
  const { source, dryRun, added, existing, complimentary, paid, customerIds, rejected, guessedLine } = summary;
  const [add, give, note, reject] = dryRun
    ? ["Would add", "Would give", "Would note", "Would reject"]
    : ["Added", "Gave", "Noted", "Rejected"];
  return [
    `${add} ${countOf(added, "member")} from ${SOURCE_NAMES[source]}.`,
    existing > 0 && `${countOf(existing, "member")} already had an account.`,
    complimentary > 0 && `${give} complimentary access to ${countOf(complimentary, "member")}.`,
    customerIds > 0 && `${note} ${countOf(customerIds, "Stripe customer id")}.`,
    paid > 0 &&
      `The list has ${countOf(paid, "paying member")}. A list gives them no access: “bursar import stripe” brings their subscriptions, and links those that have a customer id here.`,
    rejected > 0 && `${reject} ${countOf(rejected, "line")}.`,
    guessedLine !== undefined && describeGuess(guessedLine),
    dryRun ? "This was a dry run, and nothing was changed." : "Nobody was mailed or charged.",
  ].filter((sentence) => sentence !== false);
}
