import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { BursarError } from "../../bursar-error";
import { checkText } from "./check-text";
import { quoted, type ListFile } from "./list-file";

/** Bounds what is held in memory. */
const MAX_LINE_LENGTH = 2 * 1024 ** 2;

/** How far a reading has come. `guessedLine` is the first that had to be taken for Windows-1252. */
export type Position = { bytes: number; lines: number; guessedLine?: number };

// A program that writes CRLF through Windows' text mode doubles the CR.
const LINE_END = /\r{0,2}\n|\r/;

async function chooseEncoding(head: Uint8Array, named: string | undefined): Promise<string | undefined> {
  if (named && !iconv.encodingExists(named))
    throw new BursarError("invalid_input", `There is no encoding ${quoted(named)}. An example is windows-1251.`);
  const markedUtf8 = head[0] === 0xef && head[1] === 0xbb;
  return (await checkText(head)) ?? (named && !markedUtf8 ? named : undefined);
}

/** Each line is judged alone, since the first accent can come late, and lists get pasted together. */
function decodeLine(latin1: string, position: Position): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = Buffer.from(latin1, "latin1");
  if (isUtf8(bytes)) return bytes.toString();
  position.guessedLine ??= position.lines;
  // One stray byte must not garble the UTF-8 around it. These pairs, such as "Ã©" and "â€", are in no real word.
  if (!/\xc3[\x80-\xbf]|\xe2\x80/.test(latin1)) return iconv.decode(bytes, "windows-1252");
  return latin1.replace(/[\xc2-\xf4][\x80-\xbf]{1,3}|[\x80-\xff]/g, (run) => {
    const part = Buffer.from(run, "latin1");
    return iconv.decode(part, isUtf8(part) ? "utf-8" : "windows-1252");
  });
}

/** A file's physical lines as text, a few hundred at a time. */
export async function* readLines(
  file: ListFile,
  namedEncoding?: string,
  position: Position = { bytes: 0, lines: 0 },
): AsyncGenerator<string[]> {
  let encoding: string | undefined;
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  let rest = "";
  const finish = (line: string): string => {
    position.lines++;
    return (encoding ? line : decodeLine(line, position)).replace(/^\ufeff+/, "");
  };

  for await (const chunk of file.read()) {
    if (!decoder) {
      encoding = await chooseEncoding(chunk, namedEncoding);
      decoder = iconv.getDecoder(encoding ?? "latin1");
    }
    position.bytes += chunk.length;
    const text = rest + decoder.write(Buffer.from(chunk));
    // The LF that belongs to a last CR may be in the next chunk.
    const held = /\r*$/.exec(text.slice(-2))?.[0] ?? "";
    const lines = text.slice(0, text.length - held.length).split(LINE_END);
    rest = lines.pop() + held;
    yield lines.map(finish);
    if (rest.length > MAX_LINE_LENGTH)
      throw new BursarError("wrong_type", `Line ${position.lines + 1} is too long for a row of a CSV file.`);
  }
  // DOS marked the end of a file with Ctrl-Z.
  yield (rest + (decoder?.end() ?? "")).replaceAll("\x1a", "").split(LINE_END).map(finish);
}
