import { checkEnvironment } from "../../lib/config/check-environment";
import { settings } from "../../lib/config/settings";
import { migrate } from "../../lib/db/migrate";
import { installQueues } from "../../lib/jobs/queue";
import { closeResources } from "../../lib/per-process";
import { stripe } from "../../lib/stripe/client";
import { isOutage } from "../../lib/stripe/errors";
import { lockHolder, takeLock } from "../boot/process-lock.mjs";
import { dataDirLock, readSecrets } from "./data-dir";
import { exportSettings } from "./export-settings";
import { runningPostgresUrl, startPostgres } from "./postgres";

/** Returns the names of the migrations that were missing. */
export async function updateDatabase(databaseUrl: string): Promise<string[]> {
  const applied = await migrate(databaseUrl);
  await installQueues();
  return applied;
}

/** Runs a short command on an up-to-date database: the configured one, the running site's, or one started for it. */
export async function withDatabase(work: (applied: string[]) => Promise<void>): Promise<void> {
  const environment = checkEnvironment(process.env);
  const { dataDir } = environment;
  const lockFile = dataDirLock(dataDir);
  const secrets = readSecrets(dataDir);
  const cleanUps: (() => unknown)[] = [];
  try {
    let url = environment.databaseUrl ?? (lockHolder(lockFile) ? runningPostgresUrl(dataDir, secrets.postgres) : null);
    if (!url) {
      cleanUps.push(await takeLock(lockFile, 5000));
      const postgres = await startPostgres(dataDir, secrets.postgres);
      cleanUps.push(postgres.stop);
      url = postgres.url;
    }
    cleanUps.push(closeResources);
    await exportSettings(environment, secrets, url);
    await work(await updateDatabase(url));
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}

/** For a command that would otherwise wait a minute for a Stripe that is not there. */
export async function requireStripe(): Promise<void> {
  await stripe()
    .products.list({ limit: 1 })
    .catch((cause: unknown) => {
      if (!isOutage(cause)) throw cause;
      throw new Error(
        settings().stripeUrl ? "The sandbox is not answering. Start the site first." : "Stripe is not answering.",
        { cause },
      );
    });
}
