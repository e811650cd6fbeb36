import { expect } from "vitest";
import { loadStanding } from "@/lib/access/load-standing";
import { listOwnedCourses } from "@/lib/access/ownership";
import { creditBalance } from "@/lib/credits/ledger";
import { expectedCourses } from "../model/course-access";
import { expectedAccess } from "../model/plan-access";
import { CREDITS } from "../world/shop";

export async function checkAccess({ shop: { plans }, learner, ledger: { complimentary }, stripe, account: { now } }) {
  const { premium, plan, until } = (await loadStanding(learner)).access;
  expect(
    premium ? { plan: plan.name, until: until ? until / 1000 : Infinity } : null,
    `${learner.name}'s access is the model's`,
  ).toEqual(expectedAccess({ subscriptions: stripe.subscriptions, complimentary, plans, now }));
}

export async function checkCourses({ shop, learner, ledger, stripe: { payments }, account }) {
  const open = (await listOwnedCourses(learner)).map(({ title }) => title);
  expect(
    { open, balance: await creditBalance(learner) },
    `${learner.name}'s courses and credits are the model's`,
  ).toEqual(expectedCourses({ shop, credits: CREDITS, payments, allPayments: account.payments, ledger }));
}
