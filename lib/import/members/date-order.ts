import type { Columns } from "./columns";
import { quoted } from "./list-file";
import { orderShown, type DateOrder } from "./read-date";
import type { Row } from "./read-rows";

/** The first date that can be read both ways. */
export type DateQuestion = { line: number; value: string };

/** While there is a `question`, `order` is good for a preview and no more. */
export type DateFinding = { order: DateOrder; question?: DateQuestion };

/** A date such as 25/03/2024 settles the order for the whole file, unless another shows the opposite. */
export async function findDateOrder(batches: AsyncIterable<Row[]>, { joined, until }: Columns): Promise<DateFinding> {
  const dated = [joined, until].filter((column) => column !== undefined);
  if (dated.length === 0) return { order: "day-first" };
  const first: Partial<Record<NonNullable<ReturnType<typeof orderShown>>, DateQuestion>> = {};
  for await (const rows of batches) {
    for (const { line, cells } of rows) {
      for (const value of dated.map((column) => cells?.[column] ?? "")) {
        const shown = orderShown(value);
        if (shown) first[shown] ??= { line, value };
      }
    }
  }
  if (first["day-first"] && first["month-first"]) return { order: "day-first", question: first.either ?? first.dotted };
  if (first["month-first"]) return { order: "month-first" };
  return { order: "day-first", question: first["day-first"] ? undefined : first.either };
}

export function describeQuestion({ line, value }: DateQuestion): string {
  return `Line ${line} has the date ${quoted(value)}, and the file does not show whether the day or the month comes first.`;
}
