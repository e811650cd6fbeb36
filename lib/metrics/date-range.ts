import { millisecondsInDay } from "date-fns/constants";
import { z } from "zod";

/** From `start` up to, but not including, `end`. Days are in UTC. */
export type DateRange = { start: Date; end: Date };

export const dayField = z.iso
  .date("Enter a date such as 2027-03-31.")
  .refine((day) => day >= "2000" && day < "2200", "Enter a date from the year 2000 on.");

export function dayOf(time: Date): string {
  return time.toISOString().slice(0, 10);
}

export function daysLater(time: Date, days: number): Date {
  return new Date(time.getTime() + days * millisecondsInDay);
}

/** The first moment after a day. */
export function endOfDay(day: string): Date {
  return daysLater(new Date(day), 1);
}

const MOST_DAYS_SHOWN_SINGLY = 92;

export function stepOf({ start, end }: DateRange): "day" | "month" {
  return end <= daysLater(start, MOST_DAYS_SHOWN_SINGLY) ? "day" : "month";
}

/** Each day ("2027-03-31") or month ("2027-03") that the range touches. */
export function periodsOf(range: DateRange): string[] {
  const periods = new Set<string>();
  for (let day = range.start; day < range.end; day = daysLater(day, 1))
    periods.add(dayOf(day).slice(0, stepOf(range) === "day" ? 10 : 7));
  return [...periods];
}
