import { expect, test } from "vitest";
import {
  aCode,
  aLearner,
  aPlan,
  aSubscriber,
  attachCard,
  breakCard,
  changeSettings,
  changeTo,
  confirmChange,
  subscribeInDashboard,
  theAdmin,
  twoPlans,
  typedPlan,
} from "@/test/builders";
import { aCardHolder, aCourse, buy, dispute, refundAtStripe } from "@/test/course-builders";
import { CARDS } from "@/test/sandbox-controls";
import { freshSite, passDays, sandbox, settle } from "@/test/site";
import { cancelSubscription } from "../billing/cancel-subscription";
import { quotePlanChange } from "../billing/quote-plan-change";
import { resumeSubscription } from "../billing/resume-subscription";
import { setDefaultCard } from "../cards/set-default-card";
import { now } from "../now";
import { updatePlan } from "../plans/save-plan";
import { dayOf } from "./date-range";
import { loadDashboard } from "./load-dashboard";
import { monthlyAmount } from "./mrr";
import { mergeTallies } from "./tallies";

freshSite();

const dashboard = async (query = {}) => loadDashboard(await theAdmin(), query);
const today = async () => dayOf(await now());

test("the figures of a small history are those worked out by hand", { timeout: 120_000 }, async () => {
  const { plus, pro } = await twoPlans();
  const aTrial = async () => {
    const learner = await aLearner();
    await subscribeInDashboard(learner, plus.price, { trial_period_days: 14 });
    return learner;
  };

  // Day 0. Each comment gives the subscription's MRR.
  const upgrader = await aSubscriber(plus); // 15.00
  await aSubscriber(plus.yearly); // 144 / 12 = 12.00
  const leaver = await aSubscriber(pro, CARDS.good, { code: await aCode() }); // 29 less 20% for ever = 23.20
  const waverer = await aSubscriber(plus, CARDS.good, {
    code: await aCode({ code: "ONCE", size: "50", duration: "once" }),
  }); // 15.00
  const downgrader = await aSubscriber(pro); // 29.00
  await aTrial(); // 0, and 15.00 from day 14
  await cancelSubscription(await aTrial()); // 0
  await aSubscriber(await aPlan({ name: "Euro", amount: "14", currency: "eur" }));
  await changeTo(downgrader, plus); // 15.00 from the first renewal
  await breakCard(waverer);

  await passDays(15);
  const debtor = await aSubscriber(plus); // 15.00, also while overdue
  await breakCard(debtor);
  await passDays(3);
  const day18 = await today();
  const early = await dashboard({ to: day18 });
  expect(early).toMatchObject({ recurring: { mrr: 12420, subscribers: 7 }, churnRate: 0, lifetimeValue: null });

  await passDays(16);
  await setDefaultCard(waverer, await attachCard(waverer));
  await passDays(6);
  const upgrade = await quotePlanChange(upgrader, pro.price.id);
  await confirmChange(upgrader, upgrade); // 29.00
  await cancelSubscription(waverer, { reason: "unused" });
  await resumeSubscription(waverer);
  await cancelSubscription(leaver, { reason: "too_expensive" });
  const [course, buyer] = [await aCourse(), await aCardHolder()];
  await refundAtStripe(await buy(buyer, course), 500);
  await dispute(await buy(buyer, course, { gift: true }));
  await updatePlan(await theAdmin(), plus.id, typedPlan({ amount: "99" }));
  await passDays(7);

  const { recurring, money, outcomes, ...ratios } = await dashboard();
  expect(recurring).toMatchObject({
    mrrBefore: 0,
    mrr: 2900 + 1200 + 1500 * 4,
    movement: { new: 12420, expansion: 1400, contraction: -1400, churn: -2320 - 1500, reactivation: 1500 },
    ending: { count: 1, mrr: 2320 },
    plans: [
      { name: "Plus", subscribers: 5, trials: 0, mrr: 7200 },
      { name: "Pro", subscribers: 1, trials: 0, mrr: 2900 },
    ],
    subscribers: 6,
    churn: { lost: 1, of: 7 },
  });
  expect(recurring.periods.at(-1).mrr).toBe(10100);
  expect(ratios).toMatchObject({
    churnRate: 1 / 7,
    trialConversion: 1 / 2,
    revenuePerSubscriber: 1683,
    lifetimeValue: 11783,
  });
  expect(outcomes.reasons).toEqual(
    expect.arrayContaining([
      { reason: "too_expensive", count: 1 },
      { reason: null, count: 1 },
    ]),
  );

  // Upgrader, yearly, leaver, waverer, downgrader, converted trial, debtor, and two orders.
  const payments = 3000 + upgrade.bill.total + 14400 + 4640 + 2250 + 4400 + 3000 + 1500 + 9800;
  expect(money).toMatchObject({
    revenue: { payments, refunds: 500, disputes: 4900, tax: 0, net: payments - 5400 },
    atRisk: { count: 1, amount: 1500 },
    recovered: { count: 1, amount: 1500 },
  });
  expect(money.periods.reduce((sum, { net }) => sum + net, 0)).toBe(payments - 5400);

  await mergeTallies();
  const later = await dashboard({ to: day18 });
  expect([later.recurring, later.money.revenue], "a past day is as it was").toEqual([
    early.recurring,
    early.money.revenue,
  ]);
  const since = (await dashboard({ from: day18 })).recurring;
  expect([since.mrrBefore, since.movement.new, since.periods.at(-1).mrr]).toEqual([12420, 0, 10100]);
  expect((await dashboard({ currency: "eur" })).recurring.mrr).toBe(1400);
});

test("tax is left out", async () => {
  await changeSettings({ taxEnabled: true });
  const plan = await aPlan({ amount: "100" });
  await aSubscriber(plan, CARDS.good, { country: "DE" });
  const { recurring, money } = await dashboard();
  expect([recurring.mrr, money.revenue]).toEqual([
    10000,
    { payments: 11900, refunds: 0, disputes: 0, tax: 1900, net: 10000 },
  ]);
});

test("an unpaid subscription does not count, and a duplicate never did", async () => {
  await sandbox.configure({ afterRetries: "unpaid" });
  const plan = await aPlan();
  const learner = await aSubscriber(plan);
  await subscribeInDashboard(learner, plan.price);
  await settle();
  await breakCard(learner);
  await passDays(70);
  expect((await dashboard()).recurring).toMatchObject({
    mrr: 0,
    movement: { new: 1500, expansion: 0, churn: -1500 },
    ending: { mrr: 0 },
  });
});

test("a range that cannot be is refused with its cause", async () => {
  await expect(dashboard({ from: "2027-02-30" })).rejects.toThrow("Enter a date");
  await expect(dashboard({ from: "2100-01-01" })).rejects.toThrow("lies after");
  await expect(dashboard({ currency: "xyz" })).rejects.toThrow("Choose a currency");
});

test("every interval comes to whole units a month", () => {
  const prices = [
    ["year", 1, 27800],
    ["week", 1, 300],
    ["month", 3, 4000],
    ["day", 1, 100],
  ];
  expect(
    prices.map(([interval, intervalCount, amount]) => monthlyAmount({ amount, interval, intervalCount }, [])),
  ).toEqual([2317, 1300, 1333, 3042]);
});
