import fs from "node:fs";
import path from "node:path";
import { loadDatabase, requireRoomFor } from "../../lib/backup/load-database";
import { checkEnvironment } from "../../lib/config/check-environment";
import { storeFile } from "../../lib/media/storage";
import { lockHolder } from "../boot/process-lock.mjs";
import { scratchFolder, unpackBackup } from "../services/backup-file";
import { dataDirLock, readSecrets, writeSecrets } from "../services/data-dir";
import { openDatabase } from "../services/with-database";

/** Into wherever the settings point, which is how a site moves to another PostgreSQL or to a bucket. */
export async function restore(file: string): Promise<void> {
  const { dataDir } = checkEnvironment(process.env);
  if (lockHolder(dataDirLock(dataDir))) throw new Error(`A site is running on ${dataDir}. Stop it first.`);
  using scratch = scratchFolder(dataDir);
  const { madeAt, database, files, secrets } = await unpackBackup(file, scratch.path);
  await openDatabase(async (databaseUrl) => {
    await requireRoomFor(databaseUrl, database);
    // The database comes last: until it has committed, the restore can be run again.
    for (const name of files) {
      const [source, target] = [path.join(scratch.path, name), path.join(dataDir, name)];
      if (name.startsWith("media/")) await storeFile(path.basename(name), fs.createReadStream(source));
      else if (!fs.existsSync(target)) fs.cpSync(source, target);
    }
    writeSecrets(dataDir, { ...readSecrets(dataDir), ...secrets });
    await loadDatabase(databaseUrl, scratch.path, database);
  });
  console.log(`The backup of ${madeAt} is restored. Start the site, and it catches up with Stripe.`);
}
