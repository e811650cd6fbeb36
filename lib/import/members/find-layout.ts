import { BursarError } from "../../bursar-error";
import { headerKey, recogniseColumns, type Columns } from "./columns";
import { takeRows } from "./read-rows";

/** `headers` is empty for a list that has none. Members start at `firstLine`. */
export type Layout = { delimiter: string; headers: string[]; width: number; firstLine: number; columns: Columns };

type FullRow = { line: number; cells: string[] };

const DELIMITERS = [",", ";", "\t", "|"];

const isAddress = (cell = ""): boolean => /^([^<>@,;\t|]*<)?[^\s@,;|]+@[^\s@,;|]+$/.test(cell);
const countFields = (columns: Columns): number => Object.values(columns).filter((index) => index !== undefined).length;

function below(header: FullRow, columns: Columns): Omit<Layout, "delimiter"> {
  return { headers: header.cells, width: header.cells.length, firstLine: header.line + 1, columns };
}

/** A title can be "Email" too, so of several such rows the one that names most fields is the header. */
function byHeader(rows: FullRow[]): Omit<Layout, "delimiter"> | undefined {
  return rows
    .filter(({ cells }) => !cells.some(isAddress))
    .map((row) => below(row, recogniseColumns(row.cells)))
    .filter(({ columns }) => columns.email !== undefined)
    .sort((a, b) => countFields(b.columns) - countFields(a.columns))[0];
}

/** For a list whose email column has some other header, or that has no header. */
function byAddresses(rows: FullRow[]): Omit<Layout, "delimiter"> | undefined {
  const at = rows.findIndex(({ cells }) => cells.some(isAddress));
  const first = rows[at];
  if (!first) return undefined;
  const email = first.cells.findIndex(isAddress);
  const above = rows.slice(0, at).filter(({ cells }) => cells[email] && cells.length >= first.cells.length);
  const header =
    above.find(({ cells }) => countFields(recogniseColumns(cells)) > 0) ??
    above.find(({ cells }) => headerKey(cells[email] ?? "").includes("mail")) ??
    above.toSorted((a, b) => b.cells.filter(Boolean).length - a.cells.filter(Boolean).length)[0];
  if (header) return below(header, { ...recogniseColumns(header.cells), email });
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  return { headers: [], width, firstLine: first.line, columns: { email } };
}

/** Finds the delimiter and the header in a file's first lines: those under which most addresses stand in one column. */
export function findLayout(lines: string[]): Layout {
  if (!lines.some((line) => line.trim())) throw new BursarError("invalid_input", "This file is empty.");
  const [best] = DELIMITERS.flatMap((delimiter) => {
    const rows = takeRows(lines, 1, delimiter, false).rows.filter((row): row is FullRow => row.cells !== null);
    const named = byHeader(rows);
    const layout = named ?? byAddresses(rows);
    if (!layout) return [];
    const addresses = rows.filter(({ cells }) => isAddress(cells[layout.columns.email ?? 0])).length;
    return { layout: { ...layout, delimiter }, named: Number(Boolean(named)), addresses };
  }).sort((a, b) => b.named - a.named || b.addresses - a.addresses || b.layout.width - a.layout.width);
  if (best) return best.layout;
  throw new BursarError(
    "invalid_input",
    "This file has no column of email addresses. Put the header “email” above them, and save it as CSV.",
  );
}
