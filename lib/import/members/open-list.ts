import { BursarError, fieldError } from "../../bursar-error";
import { FIELDS, headerKey, recogniseSource, type Columns, type Field, type Source } from "./columns";
import { findDateOrder, type DateFinding } from "./date-order";
import { findLayout, type Layout } from "./find-layout";
import { MAX_LIST_BYTES, quoted, TOO_LARGE, type ListFile } from "./list-file";
import type { DateOrder } from "./read-date";
import { readLines, type Position } from "./read-lines";
import { readMember, type Entry } from "./read-member";
import { readRows, type Row } from "./read-rows";

/** What the operator says about a file. A column is given by its header or its number from 1, and "" is none. */
export type Reading = { columns?: Partial<Record<Field, string>>; encoding?: string; dateOrder?: DateOrder };

export type List = {
  file: ListFile;
  source: Source;
  layout: Layout;
  /** Reads the file through, unless the operator has named the order. */
  findDateOrder: () => Promise<DateFinding>;
  entries: (order: DateOrder, position?: Position) => AsyncGenerator<Entry[]>;
};

const HEAD_LINES = 100;

async function readHead(file: ListFile, encoding?: string): Promise<string[]> {
  let head: string[] = [];
  for await (const lines of readLines(file, encoding)) {
    head = head.concat(lines);
    if (head.length >= HEAD_LINES) break;
  }
  return head.slice(0, HEAD_LINES);
}

function chooseColumns({ columns: recognised, headers, width }: Layout, chosen: Reading["columns"] = {}): Columns {
  const columns = { ...recognised };
  for (const field of FIELDS) {
    const choice = chosen[field];
    if (choice === undefined) continue;
    const index = /^\d+$/.test(choice) ? Number(choice) - 1 : headers.map(headerKey).indexOf(headerKey(choice));
    if (choice && (index < 0 || index >= width)) {
      const present = headers.length > 0 ? headers.map(quoted).join(", ") : `1 to ${width}`;
      throw fieldError("invalid_input", field, `There is no column ${quoted(choice)}. The columns are ${present}.`);
    }
    columns[field] = choice ? index : undefined;
  }
  if (columns.email === undefined) throw fieldError("invalid_input", "email", "Choose the column of email addresses.");
  return columns;
}

/** Reads a file's first lines, and refuses what is no member list. */
export async function openList(file: ListFile, { columns, encoding, dateOrder }: Reading = {}): Promise<List> {
  if (file.bytes > MAX_LIST_BYTES) throw new BursarError("too_large", TOO_LARGE);
  const found = findLayout(await readHead(file, encoding));
  const layout = { ...found, columns: chooseColumns(found, columns) };

  async function* rows(position?: Position): AsyncGenerator<Row[]> {
    for await (const batch of readRows(readLines(file, encoding, position), layout.delimiter))
      yield batch.filter(({ line }) => line >= layout.firstLine);
  }
  return {
    file,
    source: recogniseSource(layout.headers),
    layout,
    findDateOrder: async () => (dateOrder ? { order: dateOrder } : findDateOrder(rows(), layout.columns)),
    async *entries(order, position) {
      for await (const batch of rows(position)) yield batch.map((row) => readMember(row, layout, order));
    },
  };
}
