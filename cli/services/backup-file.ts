import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { create, extract } from "tar";
import { z } from "zod";
import type { Dump } from "../../lib/backup/dump-database";
import { readIfThere } from "../boot/install.mjs";

const FORMAT = 1;
const MANIFEST = "manifest.json";

/** `secrets` are the generated ones: without them, everyone is signed out and no app's code works. */
export type Manifest = { madeAt: string; database: Dump; files: string[]; secrets: { auth: string; webhook: string } };

const names = z.array(z.string());
const schema = z.object({
  madeAt: z.string(),
  database: z.object({
    migrations: names.nonempty(),
    tables: z.array(z.object({ name: z.string(), columns: names, rows: z.number() })),
    jobs: z.array(z.object({ name: z.string(), data: z.looseObject({}), singletonKey: z.string().nullable() })),
  }),
  files: z.array(z.string().regex(/^(media|sandbox)\/[^./][^/]*$/)),
  secrets: z.object({ auth: z.string(), webhook: z.string() }),
});

/** A folder in the data folder, which is gone when its block ends. */
export function scratchFolder(dataDir: string): { path: string } & Disposable {
  fs.mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  return fs.mkdtempDisposableSync(path.resolve(dataDir, "scratch-"));
}

/** The file gets its name only once it is whole. The manifest comes last, so that one which was cut off later has none. */
export async function packBackup(folder: string, manifest: Manifest, file: string): Promise<void> {
  const entries = [...fs.readdirSync(folder), MANIFEST];
  fs.writeFileSync(path.join(folder, MANIFEST), JSON.stringify({ format: FORMAT, ...manifest }));
  const partial = `${file}.part`;
  try {
    await pipeline(
      create({ cwd: folder, portable: true, strict: true }, entries),
      fs.createWriteStream(partial, { mode: 0o600, flush: true }),
    );
    fs.renameSync(partial, file);
  } finally {
    fs.rmSync(partial, { force: true });
  }
}

export async function unpackBackup(file: string, folder: string): Promise<Manifest> {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error(`There is no file ${file}.`);
  const notOne = `${file} is not a backup of Bursar, or not a whole one.`;
  await extract({
    file,
    cwd: folder,
    strict: true,
    preserveOwner: false,
    filter: (_, entry) => "type" in entry && entry.type === "File",
  }).catch((cause: Error) => {
    throw new Error(`${notOne} ${cause.message}`, { cause });
  });
  const written = JSON.parse(readIfThere(path.join(folder, MANIFEST)) ?? "{}");
  if (written.format > FORMAT) throw new Error(`${file} is from a newer Bursar. Upgrade first.`);
  const manifest = schema.safeParse(written).data;
  if (!manifest?.files.every((name) => fs.existsSync(path.join(folder, name)))) throw new Error(notOne);
  return manifest;
}
