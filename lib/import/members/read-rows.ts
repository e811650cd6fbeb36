import { CsvError, parse, type Options } from "csv-parse/sync";

/** A quote that is still open after this many characters is taken for a stray one. */
const MAX_QUOTED_LENGTH = 256 * 1024;

/** `line` is the physical line that the row starts on. `cells` is null where a quote is left open. */
export type Row = { line: number; cells: string[] | null };

type Parsed = { rows: Row[]; usedLines: number; error?: CsvError };

/** Parses as far as the lines are valid. */
function parseLines(lines: string[], firstLine: number, options: Options): Parsed {
  const parsed: Parsed = { rows: [], usedLines: 0 };
  const passBlankLines = (): void => {
    while (lines[parsed.usedLines]?.trim() === "") parsed.usedLines++;
  };
  function keep(record: string[], context: { lines: number }): null {
    passBlankLines();
    const cells = record.map((cell) => cell.trim());
    if (cells.some(Boolean)) parsed.rows.push({ line: firstLine + parsed.usedLines, cells });
    parsed.usedLines = context.lines;
    return null;
  }
  try {
    const always = { record_delimiter: "\n", relax_column_count: true, skip_empty_lines: true, on_record: keep };
    parse(lines.join("\n"), { ...options, ...always });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    parsed.error = error;
  }
  passBlankLines();
  return parsed;
}

/**
 * Takes the whole rows from `lines`, and leaves a row whose quoted cell may go on in lines that are still to come.
 * A row that breaks the rules of quoting is held to its first line, so that it cannot swallow the rows below it.
 */
export function takeRows(lines: string[], firstLine: number, delimiter: string, more: boolean): Parsed {
  const rows: Row[] = [];
  let usedLines = 0;
  while (usedLines < lines.length) {
    const strict = parseLines(lines.slice(usedLines), firstLine + usedLines, { delimiter, trim: true });
    for (const row of strict.rows) rows.push(row);
    if (!strict.error) return { rows, usedLines: lines.length };
    usedLines += strict.usedLines;
    const open = strict.error.code === "CSV_QUOTE_NOT_CLOSED";
    if (open && more && lines.slice(usedLines).join().length < MAX_QUOTED_LENGTH) break;

    const line = firstLine + usedLines;
    const alone = parseLines(lines.slice(usedLines, ++usedLines), line, { delimiter, relax_quotes: true });
    rows.push(...(alone.error ? [{ line, cells: null }] : alone.rows));
  }
  return { rows, usedLines };
}

/** The rows that are not empty, in batches. */
export async function* readRows(batches: AsyncIterable<string[]>, delimiter: string): AsyncGenerator<Row[]> {
  let waiting: string[] = [];
  let firstLine = 1;
  for await (const batch of batches) {
    const lines = waiting.concat(batch);
    const { rows, usedLines } = takeRows(lines, firstLine, delimiter, true);
    waiting = lines.slice(usedLines);
    firstLine += usedLines;
    yield rows;
  }
  yield takeRows(waiting, firstLine, delimiter, false).rows;
}
