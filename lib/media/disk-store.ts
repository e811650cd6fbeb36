import { createReadStream, createWriteStream } from "node:fs";
import { mkdir, open, readdir, rename, rm, stat } from "node:fs/promises";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import type { Store } from "./store";

export const PARTIAL = ".part";

export function diskStore(folder: string): Store {
  const pathOf = (id: string): string => path.join(/* turbopackIgnore: true */ folder, id);
  const remove = (id: string): Promise<void> => rm(pathOf(id), { force: true });
  return {
    remove,
    async write(id, content) {
      await mkdir(pathOf(""), { recursive: true });
      const partial = pathOf(id + PARTIAL);
      const file = createWriteStream(partial, { flush: true });
      try {
        await pipeline(content, file);
        await rename(partial, pathOf(id));
        return file.bytesWritten;
      } catch (error) {
        if (!file.closed) await new Promise<void>((resolve) => file.once("close", resolve));
        await remove(id + PARTIAL);
        throw error;
      }
    },
    async read(id, range) {
      const fd = await open(pathOf(id)).catch((error) => (error.code === "ENOENT" ? null : Promise.reject(error)));
      return fd && createReadStream("", { fd, ...range });
    },
    async removePartial(moment) {
      for (const name of await readdir(pathOf("")).catch(() => [])) {
        if (name.endsWith(PARTIAL) && (await stat(pathOf(name))).mtime < moment) await remove(name);
      }
    },
  };
}
