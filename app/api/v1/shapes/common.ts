import { z } from "zod";
import type { Page } from "@/lib/db/read-page";

export const time = z
  .date()
  .transform((date) => date.toISOString())
  .pipe(z.iso.datetime());

export const amount = z.int().describe("In the currency's minor unit, as Stripe counts it.");

export const publicUser = z.object({ id: z.string(), name: z.string() }).meta({ id: "PublicUser" });

export const problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe("Stable, and meant for programs."),
    detail: z.string().describe("Meant for people."),
    errors: z.array(z.object({ field: z.string(), detail: z.string() })).optional(),
  })
  .meta({ id: "Problem" });

export const MAX_LIMIT = 100;

const LIMIT = `limit must be a whole number from 1 to ${MAX_LIMIT}.`;

export const pageQuery = z.object({
  limit: z.coerce.number(LIMIT).int(LIMIT).min(1, LIMIT).max(MAX_LIMIT, LIMIT).default(MAX_LIMIT),
  cursor: z.string().optional().describe("The `nextCursor` of the page before."),
});

export function includeQuery<const Name extends string>(...names: Name[]): z.ZodType<Name[], string | undefined> {
  const message = `include takes ${names.join(", ")}.`;
  return z
    .string()
    .optional()
    .describe(`Records to nest, with commas between them: ${names.join(", ")}.`)
    .transform((text = "") => text.split(",").flatMap((name) => name.trim() || []))
    .pipe(z.array(z.enum(names, message)));
}

export function listOf<Item extends z.ZodType>(item: Item): z.ZodObject<{ data: z.ZodArray<Item> }> {
  return z.object({ data: z.array(item) });
}

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ data: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ data: z.array(item), nextCursor: z.string().nullable() });
}

export function presentPage<Row, Item>(
  { rows, nextCursor }: Page<Row>,
  present: (row: Row) => Item,
): { data: Item[]; nextCursor: string | null } {
  return { data: rows.map(present), nextCursor };
}
