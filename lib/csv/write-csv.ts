import { Readable } from "node:stream";
import { stringify } from "csv-stringify/sync";
import type { Money } from "../money/currencies";
import { toDecimal } from "../money/format-money";

/** A figure that is written as it stands, where text that begins with a minus would be guarded. */
type Figure = { figure: string };

export type Cell = string | number | Figure | null;

export function moneyCell(money: Money): Figure {
  return { figure: toDecimal(money) };
}

/** In UTC, and in the one spelling that spreadsheets read as a time in every locale. */
export function timeCell(time: Date | null): string | null {
  return time && time.toISOString().slice(0, 19).replace("T", " ");
}

// A spreadsheet runs a cell that begins with one of these, in their full-width forms too.
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

function lines(rows: Cell[][]): Uint8Array {
  const cast = {
    string: (text: string) => (FORMULA.test(text) ? `'${text}` : text),
    object: ({ figure }: Record<string, unknown>) => String(figure),
  };
  // With a semicolon as its separator, a spreadsheet would start a new cell at one that is not in quotes.
  return Buffer.from(stringify(rows, { record_delimiter: "windows", quoted_match: /[;\t\r\n]/, cast }));
}

/** A CSV file that opens properly in Excel: UTF-8 with its mark, CRLF, and no formulas. Batches are read as it is sent. */
export function csvStream(columns: string[], batches: () => AsyncIterable<Cell[][]>): ReadableStream<Uint8Array> {
  async function* pieces(): AsyncGenerator<Uint8Array> {
    yield Buffer.concat([Buffer.from("\ufeff"), lines([columns])]);
    for await (const batch of batches()) if (batch.length > 0) yield lines(batch);
  }
  return Readable.toWeb(Readable.from(pieces(), { objectMode: false })) as ReadableStream<Uint8Array>;
}
