import { readFileSync } from "node:fs";
import path from "node:path";
import { test as base, expect } from "@playwright/test";
import { describeProcess, lockHolder } from "../cli/boot/process-lock.mjs";
import { startPostgres } from "../cli/services/postgres";
import { startSandbox } from "../sandbox/start-sandbox";
import { runSql } from "../test/environment";
import { httpClient } from "../test/http-client";
import { sandboxControls } from "../test/sandbox-controls";
import { newInstance } from "./run-bursar";
import { ADMIN, eventsHandled, mailAbout, PASSWORD } from "./steps";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async site({}, use) {
    const site = await newInstance();
    await use(site);
    await site.remove();
  },
});

// Each of these has a site of its own, so any worker can take it.
test.describe.configure({ mode: "parallel" });

const LEARNER = { email: "reader@example.com", password: PASSWORD };
const KEYS = {
  STRIPE_SECRET_KEY: "sk_test_one",
  STRIPE_PUBLISHABLE_KEY: "pk_test_two",
  STRIPE_WEBHOOK_SECRET: "whsec_three",
};

async function api(site, route, options = {}) {
  return (await httpClient(site.url).api(`${options.body ? "POST" : "GET"} /${route}`, options)).body;
}

const signUp = (site) => api(site, "users", { body: { ...LEARNER, name: "Reader" } });
const postgresPid = (site) => Number.parseInt(readFileSync(path.join(site.folder, "postgres/postmaster.pid"), "utf8"));
const answers = (url) =>
  fetch(url).then(
    () => true,
    () => false,
  );

test("a start prints the sign-ins, Ctrl-C stops everything, and the next start has all the data", async ({ site }) => {
  const first = await site.start();
  for (const line of [site.url, ADMIN.email, ADMIN.password, "Loading demo data"]) expect(first.output).toContain(line);
  const { token } = await signUp(site);
  const plans = await api(site, "plans");
  const checkout = await api(site, "checkout-sessions", { token, body: { priceId: plans.data[0].prices[0].id } });
  const postgres = postgresPid(site);

  process.kill(-first.pid, "SIGINT");
  await first.closed;
  expect([describeProcess(postgres), await answers(site.url), await answers(site.sandbox.url)]).toEqual([
    null,
    false,
    false,
  ]);
  expect(first.output).not.toMatch(/error|"level"/i);

  expect((await site.start()).output).not.toMatch(/Building|Loading demo data|Installing/);
  expect(await api(site, "plans")).toEqual(plans);
  await site.sandbox.pay(checkout.id);
  await eventsHandled(site);
  expect((await api(site, "me", { token })).access.premium).toBe(true);
});

test("a start after kill -9 recovers, whichever processes it hit", async ({ site }) => {
  let run = await site.start();
  const { token } = await signUp(site);
  const { data } = await api(site, "plans");
  await site.sandbox.pay((await api(site, "checkout-sessions", { token, body: { priceId: data[0].prices[0].id } })).id);

  const victims = [
    () => [postgresPid(site), -run.pid],
    () => [run.pid],
    () => [lockHolder(path.join(site.folder, "bursar.lock"))],
  ];
  for (const pids of victims) {
    for (const pid of pids()) process.kill(pid, "SIGKILL");
    run = await site.start();
    expect(run.output).toContain("Bursar is running");
    await eventsHandled(site);
    expect((await api(site, "transactions", { token })).data).toMatchObject([{ status: "succeeded" }]);
  }
});

test("`admin create` works with the site stopped or running, and says what is wrong", async ({ site }) => {
  const created = site.command(["admin", "create", "--email", "Owner@example.com"]);
  const password = /Password: (\S+)/.exec(created.stdout)[1];
  await site.start();
  const roleOf = async (body) => (await api(site, "me", await api(site, "tokens", { body }))).role;
  expect(await roleOf({ email: "owner@example.com", password })).toBe("admin");

  await signUp(site);
  const args = ["admin", "create", "--email", LEARNER.email, "--password-stdin"];
  expect(site.command(args, "short\n")).toMatchObject({ status: 1, stderr: expect.stringContaining("at least 8") });
  expect(site.command(args, "battery staple\n")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--promote"),
  });
  expect(site.command([...args, "--promote"], "battery staple\n").status).toBe(0);
  expect(await roleOf({ ...LEARNER, password: "battery staple" })).toBe("admin");
});

test("a database and a mail server of the operator's are used in place of ours", async ({ site }) => {
  const elsewhere = await newInstance();
  const postgres = await startPostgres(elsewhere.folder, "test");
  const mailServer = await startSandbox({
    port: 0,
    appUrl: site.url,
    webhookUrl: "",
    webhookSecret: "",
    services: { stripe: false, mail: true },
  });
  try {
    const run = await site.start({
      DATABASE_URL: postgres.url,
      SMTP_URL: mailServer.smtpUrl,
      MAIL_FROM: "school@example.com",
    });
    expect(run.output).not.toContain("Starting PostgreSQL");
    await signUp(site);
    expect(await runSql(postgres.url, `SELECT name FROM "User" WHERE email = '${LEARNER.email}'`)).toEqual([
      { name: "Reader" },
    ]);
    expect((await mailAbout(sandboxControls(mailServer.url), LEARNER, "Verify")).from).toContain("school@example.com");
  } finally {
    await site.remove();
    await Promise.all([mailServer.close(), postgres.stop()]);
    await elsewhere.remove();
  }
});

// No worker runs and nobody signs up here, so nothing calls Stripe with these made-up keys.
test("with Stripe keys there is no demo data and no stand-in, and the database stays in that mode", async ({
  site,
}) => {
  const run = await site.start(KEYS, ["start", "--no-worker"]);
  expect(run.output).toContain("Stripe is in test mode");
  expect([(await api(site, "plans")).data, (await api(site, "tokens", { body: ADMIN })).status]).toEqual([[], 401]);
  await expect(site.sandbox.dashboard.customers.list()).rejects.toMatchObject({ statusCode: 404 });
  expect(await (await fetch(site.url)).text()).toContain("Mail is caught");

  expect(
    site.command(["admin", "create", "--email", ADMIN.email, "--password-stdin"], ADMIN.password, KEYS).stderr,
  ).toContain("demo’s password");

  run.child.kill();
  await run.closed;
  expect((await site.start()).output).toContain("This database was used with Stripe test keys");
});

test("a wrong setting stops the start with its name", async ({ site }) => {
  const swapped = await site.start({
    ...KEYS,
    STRIPE_SECRET_KEY: "pk_test_two",
    STRIPE_PUBLISHABLE_KEY: "sk_test_one",
  });
  expect([swapped.child.exitCode, swapped.output]).toEqual([
    1,
    expect.stringContaining("STRIPE_SECRET_KEY holds a publishable key"),
  ]);
  const unreachable = await site.start({ DATABASE_URL: `postgres://${new URL(site.sandbox.url).host}/none` });
  expect([unreachable.child.exitCode, unreachable.output]).toEqual([
    1,
    expect.stringContaining("DATABASE_URL cannot be reached"),
  ]);
});

test("`stripe setup` prints the secret once, and the second time changes nothing", async ({ site }) => {
  await site.start();
  expect(site.command(["stripe", "setup"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^STRIPE_WEBHOOK_SECRET=whsec_/m),
  });
  const { writes } = await site.sandbox.requests();
  expect(site.command(["stripe", "setup"]).stdout.match(/as it should be/g)).toHaveLength(2);
  expect((await site.sandbox.requests()).writes).toBe(writes);
  const { findings } = JSON.parse(site.command(["doctor", "--json"]).stdout);
  expect(findings).toContainEqual({ name: "Webhook endpoint", status: "ok", text: "It is enabled, with every event." });
});

test("a stop lets a request that is waiting for Stripe finish", async ({ site }) => {
  const run = await site.start();
  const [{ token }, { data }] = [await signUp(site), await api(site, "plans")];
  const { writes } = await site.sandbox.requests();
  await site.sandbox.fail({ kind: "slow", ms: 7000, method: "POST", path: "/v1/checkout/sessions" });
  const checkout = api(site, "checkout-sessions", { token, body: { priceId: data[0].prices[0].id } });
  await expect.poll(async () => (await site.sandbox.requests()).writes).toBeGreaterThan(writes);
  run.child.kill();
  expect([await checkout, await run.closed]).toMatchObject([{ id: expect.stringMatching(/^cs_/) }, [0, null]]);
});
