import { expect, test } from "vitest";
import {
  aLearner,
  aSubscriber,
  attachCard,
  booksOf,
  breakCard,
  changeTo,
  isPremium,
  subscriptionOf,
  twoPlans,
} from "@/test/builders";
import { CARDS } from "@/test/sandbox-controls";
import { freshSite, passDays, sandbox, settle } from "@/test/site";
import { cancelSubscription } from "../billing/cancel-subscription";
import { finishAddingCard, startAddingCard } from "./add-card";
import { listCards } from "./list-cards";
import { removeCard } from "./remove-card";
import { setDefaultCard } from "./set-default-card";

freshSite();

const cardsOf = async (learner) => listCards(learner, await subscriptionOf(learner));
const lastCharged = async () => (await sandbox.dashboard.charges.list()).data[0].payment_method;

test("cards that are attached and detached at Stripe show here", async () => {
  const learner = await aLearner();
  const card = await attachCard(learner);
  await settle();
  expect(await cardsOf(learner)).toMatchObject([{ stripeId: card, brand: "visa", last4: "4242" }]);
  await sandbox.dashboard.paymentMethods.detach(card);
  await settle();
  expect(await cardsOf(learner)).toEqual([]);
});

test.each([
  ["here", setDefaultCard],
  [
    "at Stripe",
    (learner, card) =>
      sandbox.dashboard.customers.update(learner.stripeCustomerId, {
        invoice_settings: { default_payment_method: card },
      }),
  ],
])(
  "case 13: a default that is changed %s pays the next renewal, though the subscription had its own",
  async (_, change) => {
    const learner = await aSubscriber();
    expect((await subscriptionOf(learner)).cardId).not.toBeNull();
    const card = await attachCard(learner);
    await change(learner, card);
    await settle();
    await passDays(32);
    expect([await lastCharged(), (await cardsOf(learner))[0]]).toMatchObject([
      card,
      { stripeId: card, isDefault: true },
    ]);
  },
);

test("case 13: a scheduled downgrade survives a new default, and does not bring the old card back", async () => {
  const { plus, pro } = await twoPlans();
  const learner = await aSubscriber(pro);
  await changeTo(learner, plus);
  const card = await attachCard(learner);
  await setDefaultCard(learner, card);
  await passDays(32);
  expect([await lastCharged(), (await booksOf(learner)).at(-1)]).toEqual([card, "payment succeeded 1500 usd"]);
});

test("case 26: another card pays the open invoice at once and restores access, with no webhook", async () => {
  const learner = await aSubscriber();
  await breakCard(learner);
  await passDays(36);
  await sandbox.deliver("drop");
  await expect(setDefaultCard(learner, await attachCard(learner, "pm_card_chargeCustomerFail"))).rejects.toMatchObject({
    code: "card_declined",
  });
  expect(await setDefaultCard(learner, await attachCard(learner, "pm_card_authenticationRequired"))).toBe(
    "needs_confirmation",
  );
  expect(await isPremium(learner)).toBe(false);
  expect(await setDefaultCard(learner, await attachCard(learner))).toBe("done");
  expect([await isPremium(learner), await booksOf(learner)]).toEqual([
    true,
    Array(2).fill("payment succeeded 1500 usd"),
  ]);
});

test("a new card buys neither an unconfirmed upgrade nor a month that is over", async () => {
  await sandbox.configure({ afterRetries: "unpaid" });
  const { plus, pro } = await twoPlans();
  const lapsed = await aSubscriber(plus);
  await breakCard(lapsed);
  await passDays(70);
  const upgrading = await aSubscriber(plus, CARDS.alwaysConfirm);
  await changeTo(upgrading, pro);
  for (const learner of [lapsed, upgrading]) {
    await setDefaultCard(learner, await attachCard(learner));
    expect((await booksOf(learner)).filter((row) => row.includes("succeeded"))).toHaveLength(1);
  }
});

test("case 27: the only card of a renewing subscription stays, until the subscription is cancelled", async () => {
  const learner = await aSubscriber();
  const [{ stripeId }] = await cardsOf(learner);
  await expect(removeCard(learner, stripeId)).rejects.toThrow("Your subscription renews with this card");
  expect(await cardsOf(learner)).toHaveLength(1);
  await cancelSubscription(learner);
  await Promise.all([removeCard(learner, stripeId), removeCard(learner, stripeId)]);
  expect(await cardsOf(learner)).toEqual([]);
});

test("when the default is removed, another card takes over", async () => {
  const learner = await aSubscriber();
  const [{ stripeId }] = await cardsOf(learner);
  const other = await attachCard(learner);
  await removeCard(learner, stripeId);
  await passDays(32);
  expect([await lastCharged(), (await cardsOf(learner)).length]).toEqual([other, 1]);
});

test("nobody can use or remove another's card, or finish a set-up that did not succeed", async () => {
  const [owner, other] = [await aLearner(), await aLearner()];
  const card = await attachCard(owner);
  await expect(setDefaultCard(other, card)).rejects.toMatchObject({ code: "not_found" });
  await removeCard(other, card);
  expect((await sandbox.dashboard.paymentMethods.retrieve(card)).customer).toBe(owner.stripeCustomerId);
  const [setupId] = (await startAddingCard(owner, "127.0.0.1")).split("_secret_");
  await expect(finishAddingCard(owner, setupId)).rejects.toThrow("The card was not saved");
});

test("the card form opens ten times an hour", async () => {
  const learner = await aLearner();
  for (let count = 0; count < 10; count++) await startAddingCard(learner, "127.0.0.1");
  await expect(startAddingCard(learner, "127.0.0.1")).rejects.toMatchObject({ code: "rate_limited" });
});
