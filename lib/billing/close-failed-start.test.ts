import { beforeEach, expect, test } from "vitest";
import {
  aLearner,
  attachCard,
  booksOf,
  changeSettings,
  changeTo,
  isPremium,
  mailSubjects,
  twoPlans,
} from "@/test/builders";
import { ACCOUNTS } from "@/test/sandbox-controls";
import { freshSite, passDays, sandbox, settle } from "@/test/site";
import { setDefaultCard } from "../cards/set-default-card";
import { loadOverview } from "./overview";
import { startCheckout } from "./start-checkout";

freshSite();

let plans;
beforeEach(async () => {
  plans = await twoPlans();
  await changeSettings({ allowBankDebits: true });
});

async function subscribeByDebit(account) {
  const learner = await aLearner();
  await sandbox.payWith((await startCheckout(learner, plans.plus.price.id)).id, { method: "us_bank_account", account });
  await settle();
  expect([await isPremium(learner), (await loadOverview(learner)).phase]).toEqual([false, "pending"]);
  await expect(startCheckout(learner, plans.plus.price.id)).rejects.toMatchObject({ code: "already_subscribed" });
  await passDays(5);
  return learner;
}

test("case 12: a subscription by bank debit opens when the money arrives, and is upgraded by card", async () => {
  const learner = await subscribeByDebit(ACCOUNTS.good);
  expect([await isPremium(learner), await booksOf(learner)]).toEqual([true, ["payment succeeded 1500 usd"]]);
  await expect(changeTo(learner, plans.pro)).rejects.toThrow("Make a card your default");
  await setDefaultCard(learner, await attachCard(learner));
  expect(await changeTo(learner, plans.pro)).toBe("done");
});

test("case 12: when a first debit fails, the subscription is closed and the learner can pay another way", async () => {
  const learner = await subscribeByDebit(ACCOUNTS.noFunds);
  expect([(await loadOverview(learner)).phase, await mailSubjects(learner)]).toEqual([
    "ended",
    ["Payment failed for Plus"],
  ]);
  await sandbox.pay((await startCheckout(learner, plans.plus.price.id)).id);
  await settle();
  expect([await isPremium(learner), await booksOf(learner)]).toEqual([
    true,
    ["payment failed 1500 usd", "payment succeeded 1500 usd"],
  ]);
});
