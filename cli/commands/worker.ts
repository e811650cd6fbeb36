import { checkEnvironment } from "../../lib/config/check-environment";
import { closeResources } from "../../lib/per-process";
import { claimDatabase } from "../../lib/site/site";
import { lockHolder } from "../boot/process-lock.mjs";
import { dataDirLock, readSecrets } from "../services/data-dir";
import { exportSettings } from "../services/export-settings";
import { findSandbox } from "../services/find-sandbox";
import { runningPostgresUrl } from "../services/postgres";
import { startProcess } from "../services/service";
import { Supervisor } from "../services/supervisor";
import { updateDatabase } from "../services/with-database";

/** A worker alone. It starts no database and no sandbox, but joins those of a running site. */
export async function workerCommand(): Promise<void> {
  const environment = checkEnvironment(process.env);
  const { dataDir, stripeMode, sandboxPort } = environment;
  const running = lockHolder(dataDirLock(dataDir));
  const secrets = readSecrets(dataDir);
  const databaseUrl = environment.databaseUrl ?? (running ? runningPostgresUrl(dataDir, secrets.postgres) : null);
  if (!databaseUrl)
    throw new Error("There is no database. Set DATABASE_URL, or start the site with the same DATA_DIR first.");

  const sandbox = await findSandbox(sandboxPort);
  const role = await exportSettings(environment, secrets, databaseUrl, sandbox?.smtpPort);
  if ((role.stripe && !sandbox?.stripe) || (role.mail && !sandbox?.smtpPort)) {
    throw new Error(
      `No sandbox is running on port ${sandboxPort}. Start the site first, or set the Stripe keys and SMTP_URL.`,
    );
  }
  Object.assign(process.env, { NODE_ENV: "production" });
  await updateDatabase(databaseUrl);
  await claimDatabase(stripeMode).finally(closeResources);
  await new Supervisor().watch(startProcess("worker", {})).ready;
  console.log("The worker is running. Press Ctrl-C to stop.");
}
