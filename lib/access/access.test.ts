import { expect, test } from "vitest";
import { access, accessEnd, opens } from "./access";

const day = (number) => new Date(Date.UTC(2027, 2, number));
const paid = { status: "active", interval: "month", paused: false, trialEnd: null, paidThrough: day(10), endsAt: null };
const GRACE = { graceDaysWeek: 1, graceDaysMonth: 3, graceDaysYear: 14, graceDaysTrial: 1 };
const trial = { ...paid, status: "trialing", trialEnd: day(10) };

test.each([
  ["a monthly plan has 3 days of grace", paid, day(13)],
  ["a yearly plan has 14", { ...paid, interval: "year" }, day(24)],
  ["a weekly plan has 1", { ...paid, interval: "week" }, day(11)],
  ["past due keeps the grace", { ...paid, status: "past_due" }, day(13)],
  ["a trial that converts has 1", { ...trial, interval: "year" }, day(11)],
  ["a first charge that fails after a trial has 1", { ...trial, status: "past_due" }, day(11)],
  ["a paid period after a trial has the full grace", { ...paid, trialEnd: day(1) }, day(13)],
  ["a cancelled trial has none", { ...trial, endsAt: day(10) }, day(10)],
  ["set to end has none", { ...paid, endsAt: day(10) }, day(10)],
  ["an end inside the paid time holds", { ...paid, endsAt: day(5) }, day(5)],
  ["an end after the paid time adds nothing", { ...paid, endsAt: day(30) }, day(10)],
  ["paused collection has none", { ...paid, paused: true }, day(10)],
  ["a pause that is about to begin has none", { ...paid, pausesAt: day(10) }, day(10)],
  ["the paused status has none", { ...paid, status: "paused", paused: true }, day(10)],
  ["active with nothing paid gives no access", { ...paid, paidThrough: null }, null],
  ...["incomplete", "incomplete_expired", "canceled", "unpaid", "a_new_status"].map((status) => [
    `${status} gives no access`,
    { ...paid, status },
    null,
  ]),
])("%s", (_, facts, end) => {
  expect(accessEnd(facts, GRACE)).toEqual(end);
});

test("access lasts up to its end, and not at it", () => {
  const rows = [{ ...paid, plan: { order: 1 } }];
  expect(access(rows, new Date(day(13) - 1), GRACE)).toEqual({ premium: true, plan: { order: 1 }, until: day(13) });
  expect(access(rows, day(13), GRACE)).toEqual({ premium: false, plan: null, until: null });
});

test("the highest plan that still gives access counts", () => {
  const rows = [
    { ...paid, plan: { order: 1 }, paidThrough: day(20) },
    { ...paid, plan: { order: 2 }, endsAt: day(10) },
  ];
  expect([access(rows, day(9), GRACE).plan.order, access(rows, day(11), GRACE).plan.order]).toEqual([2, 1]);
});

test("higher plans include lower ones", () => {
  const plans = [null, { order: 1 }, { order: 2 }, { order: 3 }];
  const opened = (gate) => plans.map((plan) => opens(plan, gate));
  expect(opened({ needs: "nothing", plan: null })).toEqual([true, true, true, true]);
  expect(opened({ needs: "plan", plan: null })).toEqual([false, true, true, true]);
  expect(opened({ needs: "plan", plan: { order: 2 } })).toEqual([false, false, true, true]);
  expect(opened({ needs: "purchase", plan: null })).toEqual([false, false, false, false]);
});
