import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { freePort } from "../cli/services/ports";
import { startPostgres } from "../cli/services/postgres";
import { startProcess } from "../cli/services/service";
import { newInstance } from "../e2e/run-bursar";
import { WEBHOOK_SECRET } from "../test/environment";
import { httpClient } from "../test/http-client";

const closers = [];
export const onClose = (close) => closers.push(close);

export async function closeAll() {
  for (let close; (close = closers.pop());) await close();
}

export async function until(what, check, { everyMs = 100, seconds = 120 } = {}) {
  for (const deadline = Date.now() + seconds * 1000; !(await check()); await sleep(everyMs)) {
    if (Date.now() > deadline) throw new Error(`Waited ${seconds} seconds for ${what}.`);
  }
}

/**
 * The production build with the demo catalogue, a PostgreSQL with its default settings and a sandbox. The worker starts
 * on request. Bursar's processes have their heaps capped; the sandbox, which stands in for Stripe, has not.
 */
export async function startSite() {
  const folder = mkdtempSync(path.join(tmpdir(), "bursar-bench-"));
  onClose(() => rmSync(folder, { recursive: true, force: true }));
  const postgres = await startPostgres(folder, "bench");
  onClose(postgres.stop);
  const [port, sandboxPort] = [await freePort(), await freePort()];
  const url = `http://127.0.0.1:${port}`;

  process.env.STRIPE_WEBHOOK_SECRET = WEBHOOK_SECRET;
  const sandbox = startProcess("sandbox", { port: sandboxPort, appUrl: url, webhookUrl: `${url}/api/webhooks/stripe` });
  onClose(sandbox.stop);
  await sandbox.ready;

  const settings = {
    ...{ PORT: `${port}`, SANDBOX_PORT: `${sandboxPort}`, APP_URL: url, DATABASE_URL: postgres.url },
    ...{ STRIPE_WEBHOOK_SECRET: WEBHOOK_SECRET, NODE_OPTIONS: "--max-old-space-size=512" },
  };
  const instance = await newInstance(settings);
  onClose(instance.remove);
  const pool = new pg.Pool({ connectionString: postgres.url, max: 2 });
  onClose(() => pool.end());
  const sql = async (text, values?) => (await pool.query(text, values)).rows;

  async function run(command, more) {
    const started = await instance.start(more, command);
    if (started.child.exitCode !== null) throw new Error(started.output);
    return { ...started, stop: () => (started.child.kill(), started.closed) };
  }

  const WAITING = `SELECT 1 FROM "StripeEvent" WHERE status IN ('pending', 'failed') UNION ALL
    SELECT 1 FROM pgboss.job WHERE state < 'completed' AND start_after < now() + interval '10 s' LIMIT 1`;
  return {
    ...{ ...instance, ...httpClient(url), url, settings, sql, postgresLog: path.join(folder, "postgres.log") },
    web: await run(["start", "--no-worker"]),
    startWorker: (more = {}) => run(["worker"], more),
    async settle(seconds = 120) {
      await instance.sandbox.delivered();
      await until("events and jobs to be done", async () => (await sql(WAITING)).length === 0, { seconds });
    },
  };
}

/** Subscribes a customer with a new card, as Stripe's Dashboard does. */
export async function subscribe({ sandbox: { dashboard } }, customer, price, more = {}) {
  const card = await dashboard.paymentMethods.attach("pm_card_visa", { customer });
  return dashboard.subscriptions.create({ customer, items: [{ price }], default_payment_method: card.id, ...more });
}

/** The monthly price of the highest plan. */
export async function topPrice({ sql }) {
  const [price] =
    await sql(`SELECT "stripeId" AS id, "stripeProductId" AS product FROM "Price" JOIN "Plan" p ON p.id = "planId"
    WHERE interval = 'month' AND currency = 'usd' ORDER BY p."order" DESC`);
  return price;
}

/** Needs a worker, which makes their Stripe customer. */
export async function newLearner(site) {
  const learner = await site.register();
  const find = async () =>
    (await site.sql(`SELECT id, "stripeCustomerId" AS customer FROM "User" WHERE email = $1`, [learner.email]))[0];
  await until("a Stripe customer", async () => (await find()).customer, { everyMs: 20 });
  return { ...learner, ...(await find()) };
}
