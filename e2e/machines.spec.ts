import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@playwright/test";
import { startCluster } from "./cluster";
import { ADMIN, fill, follow, main, press, signIn } from "./steps";

const LEARNERS = 12;
const PATIENTLY = { timeout: 90_000, intervals: [100] };

let cluster;
test.describe.configure({ mode: "serial", timeout: 240_000 });
test.beforeAll(async () => {
  test.setTimeout(300_000);
  cluster = await startCluster();
  const [first, ...others] = [...cluster.webs, ...cluster.workers];
  await first.boot();
  await Promise.all(others.map((one) => one.boot()));
});
test.afterAll(() => cluster?.remove());

const count = async (rows) => (await cluster.sql(`SELECT count(*)::int FROM ${rows}`))[0].count;
const atStripe = (resource, more = {}) =>
  Array.fromAsync(cluster.sandbox.dashboard[resource].list({ limit: 100, ...more }));

/** As docs/api.md tells a client to: with no answer, a 5xx or a key in use, the same request again, to any server. */
async function insist(call, options) {
  for (let turn = 0; ; turn++) {
    const answer = await cluster.webs[turn % 2].api(call, options).catch(() => null);
    if (answer?.status < 300) return answer.body;
    if (answer?.status < 500 && answer.body.code !== "key_in_use") throw new Error(answer.body.detail);
    await sleep(300);
  }
}

test("a plan edit, a revoked token and a rate limit hold on the other server within 5 seconds", async ({ browser }) => {
  const [here, there] = cluster.webs;
  const page = await browser.newPage({ baseURL: here.url });
  await signIn(page, ADMIN);
  await page.goto("/admin/plans");
  await follow(page, "Edit Plus");
  await fill(page, { Name: "Renamed" });
  expect(await there.page("/pricing")).not.toContain("Renamed");
  await press(page, "Save plan");
  await expect(main(page)).toContainText("Renamed is saved");
  await expect.poll(() => there.page("/pricing"), { timeout: 5000 }).toContain("Renamed");
  await page.close();

  const { token, email, password } = await here.register();
  const { body } = await there.api("GET /tokens", { token });
  await here.api(`DELETE /tokens/${body.data[0].id}`, { token });
  expect((await there.api("GET /me", { token })).status).toBe(401);

  for (let guess = 0; guess < 10; guess++)
    await here.api("POST /tokens", { body: { email, password: "a wrong guess" } });
  expect((await there.api("POST /tokens", { body: { email, password } })).status).toBe(429);
});

test("through kills, a database crash and a mail outage, no acknowledged event is lost and nobody is charged twice", async () => {
  const { webs, workers, sandbox, sql } = cluster;
  const [price] = await sql(
    `SELECT id FROM "Price" WHERE interval = 'month' AND currency = 'usd' AND "planId" IN (SELECT id FROM "Plan" WHERE "trialDays" = 0)`,
  );
  const [pack] = await sql(`SELECT id FROM "Product" WHERE kind = 'credits'`);
  const learners = await Promise.all(
    Array.from({ length: LEARNERS }, async (_, n) => {
      const learner = await webs[n % 2].register();
      const { token } = learner;
      await insist("POST /payment-methods", { token, body: { token: "pm_card_visa" } });
      await insist("POST /subscription", { token, body: { priceId: price.id } });
      return learner;
    }),
  );

  // With Stripe slow, each blow falls on syncs and charges that are under way.
  await sandbox.fail({ kind: "slow", ms: 400 });
  cluster.mail.cut();
  const renewals = sandbox.moveClock({ days: 32 });
  const purchases = Promise.all(
    learners.map(async ({ token }, n) => {
      await sleep(n * 300);
      return insist("POST /orders", { token, key: "one-pack", body: { productId: pack.id } });
    }),
  );
  const midWork = () =>
    expect.poll(() => count("pg_locks WHERE locktype = 'advisory' AND granted"), PATIENTLY).toBeGreaterThan(1);
  await sleep(1000);
  for (const pair of [0, 1]) {
    await midWork();
    const killed = [webs[pair], workers[pair]];
    await Promise.all(killed.map((one) => one.kill()));
    if (pair === 0) await midWork().then(cluster.crashPostgres);
    await Promise.all(killed.map((one) => one.boot()));
    if (pair === 0) {
      expect([webs[1].isAlive(), workers[1].isAlive()]).toEqual([true, true]);
      await renewals;
      void sandbox.moveClock({ days: 31 });
    }
  }
  await sandbox.recover();
  expect(await count(`"Mail" WHERE "sentAt" IS NULL`)).toBeGreaterThan(0);
  await cluster.mail.mend();
  await purchases;

  const events = await atStripe("events");
  await expect.poll(() => events.filter(({ id }) => !cluster.acknowledged.has(id)).length, PATIENTLY).toBe(0);
  await expect.poll(() => count(`"StripeEvent" WHERE status IN ('pending', 'failed')`), PATIENTLY).toBe(0);
  await expect.poll(() => count(`"Mail" WHERE "sentAt" IS NULL`), PATIENTLY).toBe(0);
  // Stored by then: the worker's look at Stripe's list would hide a loss.
  const storedAt = new Map(
    (await sql(`SELECT id, "receivedAt" FROM "StripeEvent"`)).map(({ id, receivedAt }) => [id, receivedAt]),
  );
  expect([...cluster.acknowledged].filter(([id, at]) => !(storedAt.get(id) <= at + 1))).toEqual([]);

  const charges = await atStripe("charges");
  const books = await sql(`SELECT "stripeId", amount FROM "Transaction" WHERE status = 'succeeded'`);
  expect(books.map(({ stripeId, amount }) => `${stripeId} ${amount}`).sort()).toEqual(
    charges.map(({ payment_intent, amount }) => `${payment_intent} ${amount}`).sort(),
  );
  // Each learner paid for three months and one pack.
  expect([charges.length, (await atStripe("subscriptions")).length]).toEqual([4 * LEARNERS, LEARNERS]);
  for (const { token, email } of learners) {
    expect((await webs[0].api("GET /courses/sql/lessons/joins", { token })).status).toBe(200);
    const queued = await sql(
      `SELECT split_part(key, ':', 1) AS kind FROM "Mail" JOIN "User" u ON u.id = "userId" WHERE email = '${email}' ORDER BY 1`,
    );
    expect(queued.map(({ kind }) => kind)).toEqual([
      "order-paid",
      "payment-received",
      "payment-received",
      "payment-received",
      "subscribed",
      "welcome",
    ]);
    expect((await sandbox.mailTo(email)).length).toBeGreaterThanOrEqual(queued.length);
  }
});
