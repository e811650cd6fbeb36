import { expect, test } from "vitest";
import {
  aLearner,
  aPlan,
  aSubscriber,
  booksOf,
  changeTo,
  inStripe,
  isPremium,
  mailSubjects,
  theAdmin,
  twoPlans,
} from "@/test/builders";
import { aCourse, canOpen, checkOut, decideDispute, dispute, ordersOf } from "@/test/course-builders";
import { CARDS } from "@/test/sandbox-controls";
import { freshSite, passDays, sandbox, settle } from "@/test/site";
import { loadStanding } from "../access/load-standing";
import { listDisputesToAnswer } from "../books/list-books";
import { db } from "../db/client";
import { formatUtcTime } from "../locale";
import { cancelSubscription } from "./cancel-subscription";
import { quoteEndOfPause } from "./end-pause";
import { pauseSubscription } from "./pause-subscription";
import { resumeSubscription } from "./resume-subscription";
import { startCheckout } from "./start-checkout";

freshSite();

const firstPayment = ({ id }) => db().transaction.findFirst({ where: { userId: id }, orderBy: { id: "asc" } });
const renews = async (learner) => !(await inStripe(learner)).cancel_at_period_end;

test("case 22: a dispute suspends access and stops renewal, and a win restores both", async () => {
  const learner = await aSubscriber();
  const payment = await firstPayment(learner);
  await dispute(payment);
  expect([await isPremium(learner), await renews(learner)]).toEqual([false, false]);
  expect(await booksOf(learner)).toEqual(["payment succeeded 1500 usd", "dispute pending 1500 usd"]);
  await expect(resumeSubscription(learner)).rejects.toThrow("disputed");

  await decideDispute(payment, "winning");
  expect([await isPremium(learner), await renews(learner)]).toEqual([true, true]);
  await passDays(32);
  expect(await booksOf(learner)).toEqual([
    "payment succeeded 1500 usd",
    "dispute failed 1500 usd",
    "payment succeeded 1500 usd",
  ]);
  expect((await mailSubjects(learner)).filter((subject) => !/^(Payment rec|You are sub)/.test(subject))).toEqual([
    "The dispute over Plus is closed",
    "Your payment for Plus is disputed",
  ]);
});

test("case 22: after a lost dispute nothing more is charged, and the learner can start afresh", async () => {
  const plan = await aPlan();
  const [idle, returning] = [await aSubscriber(plan, CARDS.disputed), await aSubscriber(plan, CARDS.disputed)];
  await decideDispute(await firstPayment(returning), "losing");
  await cancelSubscription(returning);
  await sandbox.pay((await startCheckout(returning, plan.price.id)).id);
  await passDays(35);
  expect([await isPremium(idle), await isPremium(returning)]).toEqual([false, true]);
  expect(await booksOf(idle)).toEqual(["payment succeeded 1500 usd", "dispute succeeded 1500 usd"]);
});

test("a dispute over an earlier month stops renewal and leaves the month that is paid for", async () => {
  const { plus, pro } = await twoPlans();
  const learner = await aSubscriber(pro);
  await passDays(35);
  await changeTo(learner, plus);
  await dispute(await firstPayment(learner));
  expect([await isPremium(learner), await renews(learner)]).toEqual([true, false]);

  await sandbox.dashboard.subscriptions.update(learner.subscriptionId, { cancel_at_period_end: false });
  await settle();
  expect(await renews(learner), "the operator is not overruled").toBe(true);
});

test("a win does not renew what the learner cancelled, before the dispute or during it", async () => {
  const plan = await aPlan();
  const [before, during] = [await aSubscriber(plan), await aSubscriber(plan)];
  await cancelSubscription(before);
  for (const learner of [before, during]) await dispute(await firstPayment(learner));
  await cancelSubscription(during);
  for (const learner of [before, during]) {
    await decideDispute(await firstPayment(learner), "winning");
    expect([await isPremium(learner), await renews(learner)]).toEqual([true, false]);
  }
});

test("a disputed order is suspended, whatever order the events come in, and admins are told the deadline once", async () => {
  const [course, learner, admin] = [await aCourse(), await aLearner(), await theAdmin()];
  await sandbox.deliver("hold");
  await checkOut(learner, course, { card: CARDS.disputed });
  await sandbox.flush("reversed", 2);
  await sandbox.deliver("normal");
  await settle();
  const [order] = await ordersOf(learner);
  expect([order.status, await canOpen(learner, course)]).toEqual(["disputed", false]);
  await expect(checkOut(learner, course)).rejects.toThrow("Wait until your bank has decided");

  const [{ evidence_details }] = (await sandbox.dashboard.disputes.list()).data;
  expect(await sandbox.mailTo(admin.email)).toMatchObject([
    {
      subject: "Dispute, to be answered: $49.00 for Knots",
      text: expect.stringContaining(formatUtcTime(new Date(evidence_details.due_by * 1000), "en-US")),
    },
  ]);
  expect(await listDisputesToAnswer(admin)).toHaveLength(1);

  await decideDispute(order, "winning");
  expect([
    (await ordersOf(learner))[0].status,
    await canOpen(learner, course),
    await listDisputesToAnswer(admin),
  ]).toEqual(["paid", true, []]);
  expect(await mailSubjects(admin)).toContain("Dispute won: $49.00 for Knots");
});

test("an inquiry moves no money and closes nothing, but admins hear of it", async () => {
  const [course, learner, admin] = [await aCourse(), await aLearner(), await theAdmin()];
  await checkOut(learner, course, { card: CARDS.inquiry });
  expect([await canOpen(learner, course), await booksOf(learner)]).toEqual([true, ["payment succeeded 4900 usd"]]);
  expect(await mailSubjects(admin)).toEqual(["Inquiry, to be answered: $49.00 for Knots"]);
});

test("a win brings back the downgrade that the dispute had set aside", async () => {
  const { plus, pro } = await twoPlans();
  const learner = await aSubscriber(pro);
  await changeTo(learner, plus);
  await dispute(await firstPayment(learner));
  await decideDispute(await firstPayment(learner), "winning");
  await passDays(33);
  expect((await booksOf(learner)).at(-1)).toBe("payment succeeded 1500 usd");
});

test("a disputed upgrade leaves the plan that was paid for before it", async () => {
  const { plus, pro } = await twoPlans();
  const learner = await aSubscriber(plus.yearly);
  await changeTo(learner, pro.yearly);
  const upgrade = await db().transaction.findFirst({ orderBy: { id: "desc" } });
  await dispute(upgrade);
  await decideDispute(upgrade, "losing");
  await cancelSubscription(learner);
  expect((await loadStanding(learner)).access.plan.name).toBe("Plus");
  await dispute(await firstPayment(learner));
  expect(await isPremium(learner)).toBe(false);
});

test.each([
  ["winning", 2],
  ["losing", 1],
])("a dispute during a pause keeps it from ending, and after %s there are %i payments", async (verdict, payments) => {
  const learner = await aSubscriber();
  await pauseSubscription(learner, { months: "1" });
  await passDays(33);
  const payment = await firstPayment(learner);
  await dispute(payment);
  expect(await inStripe(learner)).toMatchObject({ status: "paused", schedule: null });
  await expect(quoteEndOfPause(learner)).rejects.toThrow("disputed");
  await decideDispute(payment, verdict);
  await passDays(33);
  expect((await booksOf(learner)).filter((row) => row.startsWith("payment"))).toHaveLength(payments);
});
