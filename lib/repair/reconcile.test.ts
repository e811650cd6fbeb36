import { expect, test } from "vitest";
import {
  aLearner,
  aPlan,
  aSubscriber,
  booksOf,
  breakCard,
  isPremium,
  mailSubjects,
  subscribeInDashboard,
  theAdmin,
} from "@/test/builders";
import { aCourse, canOpen, checkOut, PAGE } from "@/test/course-builders";
import { freshSite, passDays, sandbox, settle } from "@/test/site";
import { aStripeCustomer, aStripePrice, expectAccountToMatch } from "@/test/stripe-account";
import { db, pool } from "../db/client";
import { countAttention } from "../operations/attention";
import { reconcile } from "./reconcile";
import { recoverEvents } from "./recover-events";
import { listDifferences } from "./reports";

freshSite();

async function differences(options?) {
  const { id, error } = await reconcile(options);
  expect(error).toBeNull();
  await settle();
  return (await listDifferences(await theAdmin(), id, PAGE)).rows
    .map(({ object, repaired }) => `${object} ${repaired}`)
    .sort();
}

test("events that never arrived are taken in once, and mailed as usual", async () => {
  const plan = await aPlan();
  await settle();
  await recoverEvents();
  await sandbox.deliver("drop");
  const learner = await aSubscriber(plan);
  expect(await isPremium(learner)).toBe(false);
  expect(await recoverEvents()).toBeGreaterThan(0);
  await settle();
  expect([await isPremium(learner), await mailSubjects(learner)]).toEqual([
    true,
    ["Payment received: $15.00", "You are subscribed to Plus"],
  ]);
  expect([await recoverEvents(), await differences()]).toEqual([0, []]);
});

test("every kind of difference is found, a dry run repairs none, and a second run finds nothing", async () => {
  const [plan, course] = [await aPlan(), await aCourse()];
  const [leaver, refunded, disputer, buyer] = [
    await aSubscriber(plan),
    await aSubscriber(plan),
    await aSubscriber(plan),
    await aLearner(),
  ];
  await passDays(32);
  await sandbox.deliver("drop");
  const firstPayment = async ({ stripeCustomerId: customer }) =>
    (await sandbox.dashboard.paymentIntents.list({ customer })).data.at(-1).id;
  await sandbox.dashboard.subscriptions.cancel(leaver.subscriptionId);
  await sandbox.dashboard.refunds.create({ payment_intent: await firstPayment(refunded), amount: 100 });
  await sandbox.dispute(await firstPayment(disputer));
  await checkOut(buyer, course);

  const kinds = ["dispute", "payment", "refund", "subscription"];
  expect(await differences({ dryRun: true })).toEqual(kinds.map((kind) => `${kind} false`));
  expect([await isPremium(leaver), await canOpen(buyer, course)]).toEqual([true, false]);
  expect(await differences()).toEqual(kinds.map((kind) => `${kind} true`));
  expect([await isPremium(leaver), await canOpen(buyer, course)]).toEqual([false, true]);
  await expectAccountToMatch();
  expect(await differences()).toEqual([]);
});

test("another business's objects are no difference, and a subscriber without an account is reported", async () => {
  const [plan, admin] = [await aPlan(), await theAdmin()];
  const other = await aStripePrice("Other", 500);
  await subscribeInDashboard(await aLearner(), { stripeId: other.id });
  await aStripeCustomer("other@example.com", other);
  await settle();
  expect(await differences()).toEqual([]);
  await aStripeCustomer("stranger@example.com", { id: plan.price.stripeId });
  expect(await differences()).toEqual(["payment false", "subscription false"]);
  expect((await countAttention(admin)).differences).toBe(2);
});

test("an outage longer than Stripe keeps events is made up for, with mail only about what is recent or still open", async () => {
  const plan = await aPlan();
  const [steady, left, overdue] = [await aSubscriber(plan), await aSubscriber(plan), await aSubscriber(plan)];
  await recoverEvents();
  await sandbox.deliver("drop");
  await sandbox.dashboard.subscriptions.cancel(left.subscriptionId);
  await passDays(45);
  await breakCard(overdue);
  await passDays(25);
  await recoverEvents();
  await settle();

  await expectAccountToMatch();
  expect([await isPremium(steady), await isPremium(left), (await booksOf(steady)).length]).toEqual([true, false, 3]);
  const before = ["Payment received: $15.00", "You are subscribed to Plus"];
  expect(await Promise.all([steady, left, overdue].map(mailSubjects))).toEqual([
    before,
    before,
    ["Payment failed for Plus", ...before],
  ]);
});

test("a database from an old backup catches up, and mails nothing a second time", async () => {
  const [plan, course] = [await aPlan(), await aCourse()];
  const [early, late] = [await aSubscriber(plan), await aLearner()];
  await settle();
  await recoverEvents();
  const tables = (await pool().query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).rows.map(
    ({ tablename }) => `"${tablename}"`,
  );
  await pool().query(
    `CREATE SCHEMA backup; ${tables.map((name) => `CREATE TABLE backup.${name} AS TABLE ${name}`).join(";")}`,
  );
  await pool().query(
    `DELETE FROM backup."Customer" WHERE "userId" = '${late.id}'; UPDATE backup."User" SET "stripeCustomerId" = NULL WHERE id = '${late.id}'`,
  );

  await subscribeInDashboard(late, (await aPlan({ name: "Newer" })).price);
  await checkOut(late, course);
  await passDays(40);
  const mailed = await Promise.all([early, late].map(mailSubjects));
  const restore = tables.map((name) => `DELETE FROM ${name}; INSERT INTO ${name} TABLE backup.${name}`);
  await pool().query(
    `SET session_replication_role = replica; ${restore.join(";")}; RESET session_replication_role; DROP SCHEMA backup CASCADE`,
  );
  expect(await db().plan.count()).toBe(1);

  await recoverEvents();
  await settle();
  await expectAccountToMatch();
  expect([await isPremium(early), await isPremium(late), await canOpen(late, course)]).toEqual([true, true, true]);
  expect(await Promise.all([early, late].map(mailSubjects))).toEqual(mailed);
});
