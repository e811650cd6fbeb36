import { fieldError } from "../bursar-error";
import { isIdentifier } from "../typed-text";

/** `cursor` is the id of the last row on the page before. */
export type PageRequest = { limit: number; cursor?: string };
export type Page<Row> = { rows: Row[]; nextCursor: string | null };

/** One page of a list. `find` gets the arguments to spread into a query whose order ends with the id. */
export async function readPage<Row extends { id: string }>(
  { limit, cursor }: PageRequest,
  find: (window: { take: number; cursor?: { id: string } }) => Promise<Row[]>,
): Promise<Page<Row>> {
  let rows: Row[];
  if (cursor) {
    // The cursor's own row comes along, which shows that it belongs to this list.
    rows = isIdentifier(cursor) ? await find({ take: limit + 2, cursor: { id: cursor } }) : [];
    if (rows.shift()?.id !== cursor)
      throw fieldError("invalid_input", "cursor", "The cursor is not in this list. Start again from the first page.");
  } else {
    rows = await find({ take: limit + 1 });
  }
  return { rows: rows.slice(0, limit), nextCursor: rows.length > limit ? (rows[limit - 1]?.id ?? null) : null };
}
