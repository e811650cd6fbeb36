import { beforeEach, expect, test } from "vitest";
import { aLearner, CLIENT, isPremium, mailSubjects, PASSWORD, signUpAs, theAdmin } from "@/test/builders";
import { linkIn } from "@/test/sandbox-controls";
import { freshSite, passDays, sandbox, settle } from "@/test/site";
import { aStripeCustomer, aStripePrice, expectAccountToMatch, subscribeAtStripe } from "@/test/stripe-account";
import { authenticate } from "../../accounts/authenticate";
import { findAccount } from "../../accounts/find-account";
import { resetPassword } from "../../accounts/reset-password";
import { sendReminders } from "../../billing/send-reminders";
import { db } from "../../db/client";
import { inviteEveryone } from "../../members/invite";
import { syncMember } from "../../members/member-billing";
import { loadDashboard } from "../../metrics/load-dashboard";
import { now } from "../../now";
import { findReport } from "./report";
import { startImport } from "./stripe-import";

freshSite();

let admin, basic;
beforeEach(async () => {
  admin = await theAdmin();
  await settle();
  await sandbox.deliver("drop");
  basic = await aStripePrice("Basic", 1000);
});

async function runImport(prices, dryRun = false) {
  const id = await startImport(admin, { productIds: prices.map(({ product }) => product), dryRun });
  await settle();
  return findReport(admin, id);
}

const allMail = async () => (await (await fetch(`${sandbox.url}/_sandbox/mail`)).json()).data;

test("subscriptions of every status come in with their money and their history, and nobody is charged or mailed", async () => {
  await sandbox.configure({ afterRetries: "unpaid" });
  const gold = await aStripePrice("Gold", 9000, { recurring: { interval: "month", interval_count: 3 } });
  const { dashboard } = sandbox;
  const failing = { card: "pm_card_chargeCustomerFail" };
  const steady = await aStripeCustomer("Steady@Example.com", basic);
  const upgraded = await aStripeCustomer("upgraded@example.com", basic);
  const left = await aStripeCustomer("left@example.com", basic);
  await aStripeCustomer("unpaid@example.com", basic, { ...failing, trial_period_days: 1 });
  await aStripeCustomer("expired@example.com", basic, failing);
  await sandbox.moveClock({ days: 40 });
  const items = [{ id: upgraded.subscription.items.data[0].id, price: gold.id }];
  await dashboard.subscriptions.update(upgraded.subscription.id, { items, proration_behavior: "always_invoice" });
  await dashboard.subscriptions.cancel(left.subscription.id);
  await dashboard.refunds.create({
    payment_intent: (await dashboard.paymentIntents.list({ customer: steady.id })).data[1].id,
    amount: 250,
  });
  await sandbox.moveClock({ days: 28 });
  const overdue = await aStripeCustomer("overdue@example.com", basic, { ...failing, trial_period_days: 1 });
  await sandbox.moveClock({ days: 2 });
  await aStripeCustomer("trial@example.com", basic, { trial_period_days: 2 });
  await aStripeCustomer("incomplete@example.com", basic, failing);
  await dashboard.subscriptions.pause((await aStripeCustomer("paused@example.com", basic)).subscription.id);
  await aStripeCustomer("free@example.com");
  await dashboard.prices.update(basic.id, { active: false });

  const { writes } = await sandbox.requests();
  const dry = await runImport([basic, gold], true);
  expect([await db().user.count(), await db().plan.count(), (await sandbox.requests()).writes]).toEqual([1, 0, writes]);
  const real = await runImport([basic, gold]);
  expect([real.status, real.counts, real.subscriptions]).toEqual([
    "done",
    { created: 10, matched: 1, left_out: 0, conflict: 0, waiting: 0 },
    9,
  ]);
  expect([dry.counts, dry.subscriptions]).toEqual([real.counts, 9]);

  await expectAccountToMatch();
  expect(new Set((await db().subscription.findMany()).map(({ status }) => status)).size).toBe(8);
  expect(await db().plan.findMany({ orderBy: { order: "asc" } })).toMatchObject([{ name: "Basic" }, { name: "Gold" }]);
  expect(await isPremium(await findAccount("steady@example.com"))).toBe(true);
  const { recurring } = await loadDashboard(admin, {});
  expect(recurring).toMatchObject({ mrr: 1000 + 3000 + 1000, movement: { expansion: 2000 }, subscribers: 3 });
  expect(recurring.periods.find(({ mrr }) => mrr > 0).mrr).toBe(3000);

  const snapshot = async () => [
    await db().transaction.findMany({ orderBy: { id: "asc" } }),
    await db().subscriptionChange.count(),
    await db().user.count(),
  ];
  const before = await snapshot();
  await runImport([]);
  await syncMember(admin, (await findAccount(overdue.email)).id);
  await sendReminders(await now());
  await settle();
  expect(await snapshot()).toEqual(before);
  expect([await allMail(), (await sandbox.requests()).writes], "only the two products were marked").toEqual([
    [],
    writes + 2,
  ]);

  await sandbox.deliver("normal");
  await passDays(25);
  expect(await mailSubjects(await findAccount("steady@example.com"))).toEqual(["Payment received: $10.00"]);
});

test("conflicts are reported and left alone, and import once they are settled", async () => {
  const other = await aStripePrice("Another business", 500);
  const twins = [await aStripeCustomer("twin@example.com", basic), await aStripeCustomer("TWIN@example.com", basic)];
  const double = await aStripeCustomer("double@example.com", basic);
  await subscribeAtStripe(double.id, basic);
  const [nameless, deleted] = [
    await aStripeCustomer(undefined, basic),
    await aStripeCustomer("deleted@example.com", basic),
  ];
  await sandbox.dashboard.customers.del(deleted.id);
  await aStripeCustomer("elsewhere@example.com", other);
  const squatter = await aLearner({ email: "victim@example.com" });
  const victim = await aStripeCustomer(squatter.email, basic);

  const { counts, conflicts } = await runImport([basic]);
  expect(counts).toMatchObject({ created: 0, left_out: 1, conflict: 6 });
  expect(Object.fromEntries(conflicts.map(({ stripeId, conflict }) => [stripeId, conflict]))).toEqual({
    [twins[0].id]: expect.stringContaining(twins[1].id),
    [twins[1].id]: expect.stringContaining(twins[0].id),
    [double.id]: expect.stringContaining("more than one subscription"),
    [nameless.id]: expect.stringContaining("no usable email"),
    [deleted.id]: expect.stringContaining("deleted"),
    [victim.id]: expect.stringContaining("not verified"),
  });
  expect([
    await db().subscription.count(),
    await isPremium(squatter),
    (await sandbox.dashboard.refunds.list()).data,
  ]).toEqual([0, false, []]);

  await db().user.update({ where: { id: squatter.id }, data: { emailVerifiedAt: new Date() } });
  const listed = await db().user.create({
    data: { email: "twin@example.com", name: "", passwordHash: "", claimed: false, listedCustomerId: twins[1].id },
  });
  expect((await runImport([])).counts.conflict).toBe(4);
  expect([await isPremium(squatter), (await findAccount(listed.email)).stripeCustomerId]).toEqual([true, twins[1].id]);
});

test("an imported account opens to its mailed link alone, which is sent once on request", async () => {
  const [{ email }, quiet] = [
    await aStripeCustomer("member@example.com", basic),
    await aStripeCustomer("quiet@example.com"),
  ];
  await runImport([basic]);
  await expect(signUpAs({ email })).rejects.toThrow("has an account waiting");
  await expect(authenticate({ email, password: PASSWORD }, CLIENT.address)).rejects.toMatchObject({
    code: "wrong_password",
  });
  await inviteEveryone(admin);
  await inviteEveryone(admin);
  await settle();
  expect([await mailSubjects({ email }), await mailSubjects(quiet)]).toEqual([
    ["Claim your account"],
    ["Claim your account"],
  ]);

  const token = new URL(linkIn((await sandbox.mailTo(email))[0])).searchParams.get("token");
  await resetPassword({ token, password: PASSWORD }, CLIENT.address);
  const member = await authenticate({ email, password: PASSWORD }, CLIENT.address);
  expect([member.claimed, Boolean(member.emailVerifiedAt), await isPremium(member)]).toEqual([true, true, true]);
  await expect(resetPassword({ token, password: "another password" }, CLIENT.address)).rejects.toMatchObject({
    code: "link_expired",
  });
});

test("a rate limit in the middle is waited out", async () => {
  await aStripeCustomer("member@example.com", basic);
  await sandbox.fail({ kind: "rate_limit", path: "/v1/invoices", times: 1 });
  expect((await runImport([basic])).status).toBe("done");
  expect(await expectAccountToMatch()).toBe(1);
});
