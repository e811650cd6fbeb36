import { expect, test } from "vitest";
import {
  aLearner,
  aPlan,
  aSubscriber,
  booksOf,
  breakCard,
  expectBooksToMatchStripe,
  isPremium,
  mailSubjects,
  subscribeInDashboard,
  subscriptionOf,
} from "@/test/builders";
import { decideDispute } from "@/test/course-builders";
import { eventually, passDays, resumeWorker, sandbox, settle, stopWorker, freshSite } from "@/test/site";
import { db } from "../db/client";
import { withBilling } from "./billing-action";
import { cancelSubscription } from "./cancel-subscription";
import { followDispute } from "./follow-dispute";
import { startCheckout } from "./start-checkout";

freshSite();

const liveIds = async () => (await sandbox.dashboard.subscriptions.list()).data.map(({ id }) => id);
const PAID_TWICE_REFUNDED_ONCE = [
  "payment succeeded 1500 usd",
  "payment succeeded 1500 usd",
  "refund succeeded 1500 usd",
];

test("case 1: a duplicate that gets through is cancelled and refunded", async () => {
  const plan = await aPlan();
  const learner = await aSubscriber(plan);
  await subscribeInDashboard(learner, plan.price);
  await settle();

  expect(await liveIds()).toEqual([learner.subscriptionId]);
  expect((await subscriptionOf(learner)).stripeId).toBe(learner.subscriptionId);
  expect(await isPremium(learner)).toBe(true);
  expect(await booksOf(learner)).toEqual(PAID_TWICE_REFUNDED_ONCE);
  expect(await mailSubjects(learner)).toEqual([
    "Payment received: $15.00",
    "We cancelled a duplicate subscription",
    "You are subscribed to Plus",
  ]);
});

test("case 1: of two that are first seen together, the older stays", async () => {
  const [plan, learner] = [await aPlan(), await aLearner()];
  await sandbox.deliver("hold");
  const checkout = await startCheckout(learner, plan.price.id);
  const older = await subscribeInDashboard(learner, plan.price);
  await sandbox.pay(checkout.id);
  await sandbox.flush("reversed", 2);
  await settle();
  expect(await liveIds()).toEqual([older.id]);
  expect(await booksOf(learner)).toEqual(PAID_TWICE_REFUNDED_ONCE);
});

test.each(["lost_reply", "error"])("the refund is made once, though it first meets %s", async (kind) => {
  const plan = await aPlan();
  const learner = await aSubscriber(plan);
  await sandbox.fail({ kind, method: "POST", path: "/v1/refunds" });
  await subscribeInDashboard(learner, plan.price);
  await eventually(async () =>
    expect(await db().$queryRaw`SELECT id FROM pgboss.job WHERE state = 'retry'`).toHaveLength(1),
  );
  await sandbox.recover();
  await settle();
  expect(await booksOf(learner)).toEqual(PAID_TWICE_REFUNDED_ONCE);
  await expectBooksToMatchStripe(learner);
});

test("a paid subscription beats an older past-due one, whose used time is not refunded", async () => {
  const plan = await aPlan();
  const learner = await aSubscriber(plan);
  await breakCard(learner);
  await passDays(32);
  const fresh = await subscribeInDashboard(learner, plan.price);
  await settle();
  expect(await liveIds()).toEqual([fresh.id]);
  expect((await sandbox.dashboard.refunds.list()).data).toEqual([]);
  expect((await sandbox.dashboard.invoices.list({ status: "open" })).data).toEqual([]);
});

test("an operator can line up a successor to a subscription that is ending", async () => {
  const [plus, pro] = [await aPlan(), await aPlan({ name: "Pro", order: "2" })];
  const learner = await aSubscriber(plus);
  const { cancel_at } = await sandbox.dashboard.subscriptions.update(learner.subscriptionId, {
    cancel_at_period_end: true,
  });
  await subscribeInDashboard(learner, pro.price, { trial_end: cancel_at });
  await passDays(32);
  expect(await subscriptionOf(learner)).toMatchObject({ status: "active", planId: pro.id });
  expect((await sandbox.dashboard.refunds.list()).data).toEqual([]);
});

test("only the overlapping share of an old subscription's payment is refunded", async () => {
  const plan = await aPlan({ interval: "week", amount: "7" });
  const learner = await aSubscriber(plan);
  await passDays(5);
  await sandbox.dashboard.subscriptions.update(learner.subscriptionId, { pause_collection: { behavior: "void" } });
  await subscribeInDashboard(learner, plan.price);
  await settle();
  expect((await booksOf(learner)).at(-1)).toBe("refund succeeded 200 usd");
});

test("cancelling waits for a duplicate to be closed, so that it does not take the keeper's place", async () => {
  const plan = await aPlan();
  const learner = await aSubscriber(plan);
  await stopWorker();
  await subscribeInDashboard(learner, plan.price);
  await expect(cancelSubscription(learner)).rejects.toThrow("closing a duplicate");
  await resumeWorker();
  await settle();
  await cancelSubscription(learner);
  await passDays(32);
  expect([await liveIds(), await booksOf(learner)]).toEqual([[], PAID_TWICE_REFUNDED_ONCE]);
});

test("a duplicate's payment that is disputed before its refund is refunded once the dispute is won", async () => {
  const plan = await aPlan();
  const learner = await aSubscriber(plan);
  await sandbox.fail({ kind: "rate_limit", method: "POST", path: "/v1/refunds" });
  await subscribeInDashboard(learner, plan.price);
  await eventually(async () => expect(await liveIds()).toEqual([learner.subscriptionId]));
  const [{ id: stripePaymentId }] = (await sandbox.dashboard.paymentIntents.list()).data;
  await sandbox.dispute(stripePaymentId);
  await sandbox.recover();
  await settle();
  expect(await mailSubjects(learner)).toContain("We cancelled a duplicate subscription");
  expect((await sandbox.dashboard.refunds.list()).data).toEqual([]);

  await decideDispute({ stripePaymentId }, "winning");
  expect(await booksOf(learner)).toContain("refund succeeded 1500 usd");
});

test("a duplicate that stays after all gets the mail of its start and its payment", async () => {
  const learner = await aSubscriber();
  const pro = await aPlan({ name: "Pro", order: "2", amount: "29" });
  await sandbox.fail({ kind: "rate_limit", method: "DELETE" });
  await subscribeInDashboard(learner, pro.price);
  await eventually(async () =>
    expect(await db().subscription.count({ where: { NOT: { duplicateOfId: null } } })).toBe(1),
  );
  await sandbox.dashboard.subscriptions.update(learner.subscriptionId, { cancel_at_period_end: true });
  await eventually(async () => expect((await subscriptionOf(learner)).planId).toBe(pro.id));
  await settle();
  expect(await mailSubjects(learner)).toEqual(
    expect.arrayContaining(["Payment received: $29.00", "You are subscribed to Pro"]),
  );
});

test("a duplicate that stays because it was disputed at once is told of that dispute", async () => {
  const plan = await aPlan();
  const learner = await aSubscriber(plan);
  await stopWorker();
  const second = await subscribeInDashboard(learner, plan.price);
  const [{ id: payment }] = (await sandbox.dashboard.paymentIntents.list({ limit: 1 })).data;
  await sandbox.dispute(payment);
  await withBilling(learner.id, learner.stripeCustomerId, ({ sync }) => sync());
  await followDispute((await db().subscription.findUnique({ where: { stripeId: second.id } })).id);
  await resumeWorker();
  await settle();
  expect((await mailSubjects(learner)).filter((subject) => subject.includes("disputed"))).toHaveLength(1);
});
