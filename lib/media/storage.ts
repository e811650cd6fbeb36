import { createReadStream, createWriteStream } from "node:fs";
import { mkdir, open, readdir, rename, rm, stat } from "node:fs/promises";
import path from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { settings } from "../config/settings";

const PARTIAL = ".part";

function pathOf(id: string): string {
  return path.join(/* turbopackIgnore: true */ settings().mediaDir, id);
}

/** Streams a file to disk and returns its size. It gets its name only once it is whole. */
export async function storeFile(
  id: string,
  content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<number> {
  await mkdir(pathOf(""), { recursive: true });
  const partial = pathOf(id + PARTIAL);
  const file = createWriteStream(partial, { flush: true });
  try {
    await pipeline(content, file);
    await rename(partial, pathOf(id));
    return file.bytesWritten;
  } catch (error) {
    if (!file.closed) await new Promise<void>((resolve) => file.once("close", resolve));
    await rm(partial, { force: true });
    throw error;
  }
}

/** It is opened before this returns, so a missing file is an error and not a broken answer. `end` is included. */
export async function readFile(id: string, range?: { start: number; end: number }): Promise<Readable> {
  return createReadStream("", { fd: await open(pathOf(id)), ...range });
}

export async function deleteFile(id: string): Promise<void> {
  await rm(pathOf(id), { force: true });
}

/** Deletes what a crash left of uploads that stopped before `moment`. */
export async function deletePartialFiles(moment: Date): Promise<void> {
  for (const name of await readdir(pathOf("")).catch(() => [])) {
    if (name.endsWith(PARTIAL) && (await stat(pathOf(name))).mtime < moment) await deleteFile(name);
  }
}
