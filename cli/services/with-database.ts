import { checkEnvironment } from "../../lib/config/check-environment";
import { settings } from "../../lib/config/settings";
import { stripeModeOf } from "../../lib/config/stripe-keys";
import { migrate } from "../../lib/db/migrate";
import { installQueues } from "../../lib/jobs/queue";
import { closeResources } from "../../lib/per-process";
import { claimDatabase } from "../../lib/site/site";
import { stripe } from "../../lib/stripe/client";
import { isOutage } from "../../lib/stripe/errors";
import { lockHolder, takeLock } from "../boot/process-lock.mjs";
import { dataDirLock, readSecrets } from "./data-dir";
import { exportSettings } from "./export-settings";
import { findSandbox } from "./find-sandbox";
import { runningPostgresUrl, startPostgres } from "./postgres";

/** Returns the names of the migrations that were missing. */
export async function updateDatabase(databaseUrl: string): Promise<string[]> {
  const applied = await migrate(databaseUrl);
  await installQueues();
  return applied;
}

/** Runs a short command on the database as it is: the configured one, the running site's, or one started for it. */
export async function openDatabase<T>(work: (databaseUrl: string) => Promise<T>): Promise<T> {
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
    const sandbox = environment.smtpUrl ? null : await findSandbox(environment.sandboxPort);
    await exportSettings(environment, secrets, url, sandbox?.smtpPort);
    return await work(url);
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}

/** The same, once it is migrated. */
export function withDatabase(work: (applied: string[]) => Promise<void>): Promise<void> {
  return openDatabase(async (databaseUrl) => work(await updateDatabase(databaseUrl)));
}

/** For a command that would otherwise use the keys of another mode, or wait a minute for a Stripe that is not there. */
export async function requireStripe(): Promise<void> {
  await claimDatabase(stripeModeOf(settings().stripeSecretKey));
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
