import fs from "node:fs";
import path from "node:path";
import { dumpDatabase } from "../../lib/backup/dump-database";
import { checkEnvironment } from "../../lib/config/check-environment";
import { settings } from "../../lib/config/settings";
import { PARTIAL } from "../../lib/media/disk-store";
import { formatSize } from "../../lib/media/kinds";
import { countOf } from "../../lib/typed-text";
import { packBackup, scratchFolder } from "../services/backup-file";
import { readSecrets } from "../services/data-dir";
import { openDatabase } from "../services/with-database";

/** Holds on to the files of `from` as they are now, and returns their names. An upload never changes, so a link will do for it. */
function gather(from: string, to: string, { byLink }: { byLink: boolean }): string[] {
  fs.mkdirSync(to, { recursive: true });
  for (const name of fs.existsSync(from) ? fs.readdirSync(from) : []) {
    const [source, target] = [path.join(from, name), path.join(to, name)];
    const file = fs.statSync(source, { throwIfNoEntry: false });
    if (!file?.isFile() || name.startsWith(".") || name.endsWith(PARTIAL) || fs.existsSync(target)) continue;
    try {
      (byLink && file.dev === fs.statSync(to).dev ? fs.linkSync : fs.copyFileSync)(source, target);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    }
  }
  return fs.readdirSync(to).map((name) => `${path.basename(to)}/${name}`);
}

export async function backup(file = `bursar-${new Date().toISOString().replace(/:|\..*/g, "")}.tar`): Promise<void> {
  const { dataDir } = checkEnvironment(process.env);
  if (fs.existsSync(file)) throw new Error(`${file} exists already. Choose another name.`);
  if (!fs.existsSync(path.dirname(file))) throw new Error(`There is no folder ${path.dirname(file)}.`);
  using scratch = scratchFolder(dataDir);
  await openDatabase(async (databaseUrl) => {
    const take = (name: string): string[] =>
      gather(path.join(dataDir, name), path.join(scratch.path, name), { byLink: name === "media" });
    // Before and after, so that the dump finds its files whether they are deleted or added meanwhile.
    take("media");
    const database = await dumpDatabase(databaseUrl, scratch.path);
    const [media, { auth, webhook }] = [take("media"), readSecrets(dataDir)];
    const files = [...media, ...take("sandbox")];
    await packBackup(
      scratch.path,
      { madeAt: new Date().toISOString(), database, files, secrets: { auth, webhook } },
      file,
    );

    const rows = database.tables.reduce((sum, table) => sum + table.rows, 0);
    console.log(
      `${file} holds ${countOf(rows, "row")} and ${countOf(media.length, "upload")}, in ${formatSize(fs.statSync(file).size)}. Keep it private.`,
    );
    if (settings().s3) console.log("The files in the bucket are not in it.");
  });
}
