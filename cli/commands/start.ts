import path from "node:path";
import { checkEnvironment, type Environment } from "../../lib/config/check-environment";
import { settings } from "../../lib/config/settings";
import { closeResources } from "../../lib/per-process";
import { claimDatabase } from "../../lib/site/site";
import { DEMO_ACCOUNTS, DEMO_PASSWORD, loadDemo } from "../../prisma/demo/load-demo";
import { takeLock } from "../boot/process-lock.mjs";
import type { SandboxOptions } from "../processes/sandbox";
import type { WebOptions } from "../processes/web";
import { buildSite } from "../services/build-site";
import { dataDirLock, readSecrets } from "../services/data-dir";
import { exportSettings, type SandboxRole } from "../services/export-settings";
import { findSandbox } from "../services/find-sandbox";
import { requireFreePort } from "../services/ports";
import { startPostgres } from "../services/postgres";
import { startProcess } from "../services/service";
import { Supervisor } from "../services/supervisor";
import { updateDatabase } from "../services/with-database";

function progress(step: string): void {
  console.log(`• ${step}`);
}

type Options = { dev?: boolean; worker?: boolean };

export async function start(options: Options): Promise<void> {
  const environment = checkEnvironment(process.env);
  const supervisor = new Supervisor();
  try {
    await startEverything(environment, options, supervisor);
  } catch (error) {
    await closeResources();
    await supervisor.stopAll();
    throw error;
  }
}

async function startEverything(
  environment: Environment,
  { dev = false, worker = true }: Options,
  supervisor: Supervisor,
): Promise<void> {
  const { port, sandboxPort, appUrl, dataDir, stripeMode } = environment;
  const release = await takeLock(dataDirLock(dataDir), 10_000);
  process.once("exit", release);
  await requireFreePort(port, "PORT");
  const secrets = readSecrets(dataDir);
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production" });

  let { databaseUrl } = environment;
  if (!databaseUrl) {
    progress("Starting PostgreSQL");
    databaseUrl = supervisor.watch(await startPostgres(dataDir, secrets.postgres)).url;
  }
  // Servers that share a database have to share its Stripe too.
  const shared = environment.databaseUrl ? await findSandbox(sandboxPort) : null;
  const role = await exportSettings(environment, secrets, databaseUrl, shared?.smtpPort);

  progress("Migrating the database");
  await updateDatabase(databaseUrl);
  await claimDatabase(stripeMode);
  if (!dev) await buildSite(() => progress("Building the site (once; about a minute)"));

  if ((role.stripe && !shared?.stripe) || (role.mail && !shared?.smtpPort)) {
    progress("Starting the sandbox");
    await requireFreePort(sandboxPort, "SANDBOX_PORT");
    const options: SandboxOptions = {
      port: sandboxPort,
      smtpPort: role.smtpPort,
      appUrl,
      webhookUrl: `http://127.0.0.1:${port}/api/webhooks/stripe`,
      dataDir: path.resolve(dataDir, "sandbox"),
      services: { stripe: role.stripe, mail: role.mail },
    };
    await supervisor.watch(startProcess("sandbox", options)).ready;
  }
  if (role.stripe) await loadDemo({ history: environment.demoHistory, announce: () => progress("Loading demo data") });
  await closeResources();

  progress(worker ? "Starting the worker and the site" : "Starting the site");
  // With the sandbox, anyone who reaches the site can be the demo admin.
  const web: WebOptions = { port, host: role.stripe ? "127.0.0.1" : undefined, dev };
  const processes = [...(worker ? [startProcess("worker", {})] : []), startProcess("web", web)];
  await Promise.all(processes.map((one) => supervisor.watch(one).ready));
  console.log(summary(environment, role));
}

function summary({ appUrl, stripeMode }: Environment, role: SandboxRole): string {
  const lines = ["", `Bursar is running at ${appUrl}`, ""];
  if (role.stripe) {
    lines.push(...DEMO_ACCOUNTS.map(({ role, email }) => `  ${role.padEnd(12)}${email.padEnd(25)}${DEMO_PASSWORD}`));
    lines.push(`  ${"test card".padEnd(12)}4242 4242 4242 4242`);
  } else {
    lines.push(`  Stripe is in ${stripeMode} mode. “bursar doctor” says what is left to do.`);
  }
  const { sandboxUrl } = settings();
  if (sandboxUrl) lines.push(`  ${"sandbox".padEnd(12)}${sandboxUrl}`);
  return [...lines, "", "Press Ctrl-C to stop."].join("\n");
}
