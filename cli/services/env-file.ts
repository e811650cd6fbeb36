import { existsSync, readFileSync } from "node:fs";
import { parseEnv } from "node:util";

/** Node's own loader would take a byte order mark for a part of the first name, and so drop that setting in silence. */
export function readEnvFile(file: string): NodeJS.Dict<string> {
  if (!existsSync(file)) return {};
  const bytes = readFileSync(file);
  const encoding = bytes.includes(0) ? (bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-16le") : "utf-8";
  const values = parseEnv(new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n"));
  const [garbled] = Object.entries(values).find(([, value]) => value?.includes("\ufffd")) ?? [];
  if (garbled) throw new Error(`${garbled} in ${file} has a character that is not UTF-8. Save the file as UTF-8.`);
  return values;
}
