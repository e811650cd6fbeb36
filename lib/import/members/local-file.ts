import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import path from "node:path";
import { BursarError } from "../../bursar-error";
import type { ListFile } from "./list-file";

export async function localFile(location: string): Promise<ListFile> {
  const found = await stat(location).catch((cause) => {
    throw cause.code === "ENOENT" ? new BursarError("not_found", `There is no file ${location}.`, { cause }) : cause;
  });
  // A list is read more than once, which a pipe does not allow.
  if (!found.isFile()) throw new BursarError("wrong_type", `${location} is a folder or a pipe. Name a CSV file.`);
  return { name: path.basename(location), bytes: found.size, read: () => createReadStream(location) };
}
