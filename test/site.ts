import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { getRequestListener } from "@hono/node-server";
import Stripe from "stripe";
import { afterEach, beforeEach, inject, vi } from "vitest";
import { POST as webhookRoute } from "@/app/api/webhooks/stripe/route";
import { settings } from "@/lib/config/settings";
import { pool } from "@/lib/db/client";
import { startWorker } from "@/lib/jobs/worker";
import { now } from "@/lib/now";
import { closeResources } from "@/lib/per-process";
import { claimDatabase } from "@/lib/site/site";
import { dispatchEvents } from "@/lib/webhooks/dispatch-events";
import { startSandbox } from "@/sandbox/start-sandbox";
import { APP_URL, runSql, settingsFor, WEBHOOK_SECRET, withDatabaseName } from "./environment";
import { listen } from "./listen";
import { sandboxControls } from "./sandbox-controls";

/** The running test's sandbox. */
export let sandbox: ReturnType<typeof sandboxControls>;

let worker;

export async function stopWorker() {
  await worker?.stop();
  worker = undefined;
}

export async function resumeWorker() {
  worker ??= await startWorker();
}

const EMPTY_TABLES = `
  SET session_replication_role = replica;
  DO $$ DECLARE name text; BEGIN
    FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> '_prisma_migrations' LOOP
      EXECUTE format('DELETE FROM %I', name);
    END LOOP;
  END $$;
  DELETE FROM pgboss.job;
  RESET session_replication_role`;

export let webhookUrl;
let databaseUrl, running, applied;

async function listenForWebhooks() {
  const endpoint = createServer(getRequestListener(webhookRoute, { overrideGlobalObjects: false }));
  return `http://127.0.0.1:${await listen(endpoint.unref())}/api/webhooks/stripe`;
}

/** The last sandbox holds the ports until now, so that nothing else is given them between two tests. */
async function replaceSandbox() {
  const portOf = (url) => (url ? Number(new URL(url).port) : 0);
  const ports = { port: portOf(running?.url), smtpPort: portOf(running?.smtpUrl) };
  await running?.close();
  running = undefined;
  running = await startSandbox({ ...ports, appUrl: APP_URL, webhookUrl, webhookSecret: WEBHOOK_SECRET });
  sandbox = sandboxControls(running.url);
}

/** Connections are opened again only if a test left them with other settings. */
async function applySettings() {
  Object.assign(process.env, settingsFor({ databaseUrl, sandbox: running }));
  const current = () => JSON.stringify([running.url, running.smtpUrl, settings()]);
  if (current() === applied) return;
  await closeResources();
  applied = current();
}

/**
 * Gives each test empty tables, a new sandbox that posts to the real webhook route, and a real worker. The tests of a
 * process share a database and the sandbox's ports, because new connections would cost more than the tests themselves.
 */
export function freshSite({ withWorker = true } = {}) {
  beforeEach(async () => {
    databaseUrl ??= await newDatabase("migrated");
    webhookUrl ??= await listenForWebhooks();
    await replaceSandbox();
    await applySettings();
    await pool().query(EMPTY_TABLES);
    await claimDatabase("sandbox");
    if (withWorker) await resumeWorker();
  });
  afterEach(async () => {
    vi.restoreAllMocks();
    await sandbox.deliver("drop");
    await sandbox.recover();
    await sandbox.delivered();
    await stopWorker();
  });
}

/** Changes settings for the rest of a test, as a restart does. */
export async function useSettings(changes) {
  const hadWorker = Boolean(worker);
  await stopWorker();
  await closeResources();
  Object.assign(process.env, changes);
  applied = undefined;
  if (hadWorker) await resumeWorker();
}

export async function newDatabase(template = "template0") {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await runSql(inject("postgresUrl"), `CREATE DATABASE ${name} TEMPLATE ${template}`);
  return withDatabaseName(inject("postgresUrl"), name);
}

const PATIENCE_MS = 30_000;

export function eventually(check) {
  return vi.waitFor(check, { timeout: PATIENCE_MS, interval: 50 });
}

const WAITING = {
  name: "waiting",
  text: `SELECT (SELECT count(*)::int FROM "StripeEvent" WHERE status IN ('pending', 'failed')) AS events,
                (SELECT count(*)::int FROM pgboss.job WHERE state < 'completed') AS jobs`,
};

/** Waits until the webhooks that were sent are handled and the jobs that followed are done. */
export async function settle() {
  const deadline = Date.now() + PATIENCE_MS;
  const countWaiting = async () => (await pool().query(WAITING)).rows[0];
  for (;;) {
    const { writes } = await sandbox.requests();
    await sandbox.delivered();
    let waiting = await countWaiting();
    if (waiting.events + waiting.jobs === 0) {
      // A job that wrote to Stripe in the meantime has caused more events.
      if ((await sandbox.requests()).writes === writes) return;
      if (Date.now() > deadline) throw new Error("The site does not stop writing to Stripe.");
    }
    // The burst is over, so the worker would do the same in a moment.
    if (worker && waiting.events > 0) {
      await pool().query(
        `UPDATE "StripeEvent" SET "dueAt" = now() WHERE status = 'pending' AND attempts = 0 AND "dueAt" < now() + interval '1 s'`,
      );
      await dispatchEvents();
    }
    while (waiting.events + waiting.jobs > 0) {
      if (Date.now() > deadline) throw new Error(`The site does not settle: ${JSON.stringify(waiting)} still wait.`);
      await sleep(25);
      waiting = await countWaiting();
    }
  }
}

export async function passDays(days) {
  await sandbox.moveClock({ days });
  await settle();
}

/** Posts a body to the webhook route, signed as Stripe signs it. */
export function postEvent(event, signing = {}) {
  const body = typeof event === "string" ? event : JSON.stringify(event);
  const signature = Stripe.webhooks.generateTestHeaderString({ payload: body, secret: WEBHOOK_SECRET, ...signing });
  return webhookRoute(new Request(APP_URL, { method: "POST", body, headers: { "stripe-signature": signature } }));
}

/** Moves the clock to a moment, plus a number of days. */
export async function travelTo(moment, days = 0) {
  await passDays((new Date(moment) - (await now())) / 86_400_000 + days);
}
