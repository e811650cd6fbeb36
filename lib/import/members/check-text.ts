import { fileTypeFromBuffer } from "file-type";
import { BursarError } from "../../bursar-error";

const HEAD_BYTES = 4100;

const MARKS = {
  "utf-32le": "fffe0000",
  "utf-32be": "0000feff",
  "utf-16le": "fffe",
  "utf-16be": "feff",
};

const WORKBOOKS = ["xlsx", "xlsm", "ods", "numbers", "cfb"];
const ARCHIVES = ["zip", "gz", "tar", "tar.gz", "7z", "rar", "bz2", "xz", "zst"];
const OTHER_TEXT = /^\s*(%PDF|\{\\rtf|<[?!]|<html|<table|\{\s*"|\[\s*[{"]|BEGIN:VCARD)/i;

const SAVE_AS_CSV = "save it as “CSV UTF-8”, and import that file.";

/** Without a mark, UTF-16 shows in the zero that goes with each ASCII character. */
function wideEncoding(head: Buffer): string | undefined {
  const marked = Object.entries(MARKS).find(([, mark]) => head.toString("hex", 0, 4).startsWith(mark));
  if (marked) return marked[0];
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < head.length / 5 || Math.min(even, odd) > head.length / 50) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function adviceFor(head: Buffer, extension = ""): string {
  // The entry that names a workbook's type can lie anywhere in its archive.
  if (WORKBOOKS.includes(extension) || (extension === "zip" && /xl\/|\[Content_Types\]/.test(head.toString("latin1"))))
    return `This is a spreadsheet’s workbook, not a CSV file. Open it, ${SAVE_AS_CSV}`;
  if (ARCHIVES.includes(extension))
    return `This is a ${extension.toUpperCase()} archive, not a CSV file. Unpack it, and import the CSV file of members in it.`;
  return `This is not a CSV file. Put the list in a spreadsheet, ${SAVE_AS_CSV}`;
}

/** Refuses a file that its first bytes show to be no CSV. Returns its encoding if that is UTF-16 or UTF-32. */
export async function checkText(start: Uint8Array): Promise<string | undefined> {
  const head = Buffer.from(start.subarray(0, HEAD_BYTES));
  const encoding = wideEncoding(head);
  if (encoding) return encoding;
  const controls = head.filter((byte) => byte < 9 || (byte > 13 && byte < 32)).length;
  // A signature alone would not do: a header that begins with "BM" or "MZ" has a picture's or a program's.
  const type = controls > 0 ? await fileTypeFromBuffer(head).catch(() => undefined) : undefined;
  if (type || controls > 3 + head.length / 100 || OTHER_TEXT.test(head.toString().replace("\ufeff", "")))
    throw new BursarError("wrong_type", adviceFor(head, type?.ext));
  return undefined;
}
