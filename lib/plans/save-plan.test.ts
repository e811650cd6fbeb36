import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { aLearner, aPlan, aSubscriber, booksOf, isPremium, subscriptionOf, theAdmin, typedPlan } from "@/test/builders";
import { passDays, sandbox, settle, freshSite } from "@/test/site";
import { startCheckout } from "../billing/start-checkout";
import { setPlanArchived } from "./archive-plan";
import { listPlansOnSale } from "./list-plans";
import { createPlan, updatePlan } from "./save-plan";

freshSite();

const TWO_PRICES = [
  { interval: "month", currency: "eur", amount: "9,99" },
  { interval: "year", currency: "usd", amount: "$1,299.00" },
];

const stripePrices = async () =>
  (await Promise.all([true, false].map((active) => sandbox.dashboard.prices.list({ active })))).flatMap(({ data }) =>
    data.map((price) => [price.unit_amount, price.active]).reverse(),
  );

test("a plan is a product with prices in Stripe, and the same here", async () => {
  const fields = { name: "Team", description: "For teams", order: "3", trialDays: "7", highlighted: true };
  const plan = await aPlan({ ...fields, features: "- One\r\n\r\n Two ", prices: TWO_PRICES });
  expect(plan).toMatchObject({
    ...{ name: "Team", description: "For teams", features: ["One", "Two"], order: 3, trialDays: 7, highlighted: true },
    prices: [
      { interval: "month", currency: "eur", amount: 999 },
      { interval: "year", currency: "usd", amount: 129900 },
    ],
  });
  expect(await sandbox.dashboard.products.retrieve(plan.stripeProductId)).toMatchObject({
    name: "Team",
    marketing_features: [{ name: "One" }, { name: "Two" }],
  });
  expect(await stripePrices()).toEqual([
    [999, true],
    [129900, true],
  ]);
});

test("bad input is named at each field, and nothing reaches Stripe", async () => {
  const prices = [TWO_PRICES[0], { interval: "year", currency: "usd", amount: "1,299" }];
  await expect(
    aPlan({ name: " ", trialDays: "731", order: "x", features: "a".repeat(81), prices }),
  ).rejects.toMatchObject({
    fields: {
      name: "Enter a name.",
      trialDays: expect.stringContaining("0 to 730"),
      order: expect.stringContaining("whole number"),
      features: expect.stringContaining("Feature 1"),
      "prices.1.amount": expect.stringContaining("could mean"),
    },
  });
  await expect(aPlan({ prices: [TWO_PRICES[0], TWO_PRICES[0]] })).rejects.toMatchObject({
    fields: { "prices.1.amount": expect.stringContaining("already have a price") },
  });
  expect((await sandbox.dashboard.products.list()).data).toEqual([]);
});

test("a form that is sent twice makes one plan", async () => {
  const [admin, draft] = [await theAdmin(), randomUUID()];
  await Promise.all([createPlan(admin, draft, typedPlan()), createPlan(admin, draft, typedPlan())]);
  await settle();
  expect(await listPlansOnSale()).toHaveLength(1);
  expect(await stripePrices()).toEqual([[1500, true]]);
});

test.each([
  ["lost_reply", "/v1/products"],
  ["lost_reply", "/v1/prices"],
  ["error", "/v1/products"],
  ["error", "/v1/prices"],
])("after %s on %s, saving again finishes the plan and doubles nothing", async (kind, path) => {
  const [admin, draft, input] = [await theAdmin(), randomUUID(), typedPlan({ prices: TWO_PRICES })];
  await sandbox.fail({ kind, path, method: "POST" });
  await expect(createPlan(admin, draft, input)).rejects.toMatchObject({ code: "stripe_unavailable" });
  await sandbox.recover();
  await createPlan(admin, draft, input);
  await settle();
  expect(await listPlansOnSale()).toMatchObject([{ prices: [{ amount: 999 }, { amount: 129900 }] }]);
  expect(await stripePrices()).toEqual([
    [999, true],
    [129900, true],
  ]);
});

test("an edit can clear texts and drop a price, and leaves an unchanged price alone", async () => {
  const plan = await aPlan({ description: "Old", features: "Old", prices: TWO_PRICES });
  await updatePlan(await theAdmin(), plan.id, typedPlan({ prices: [TWO_PRICES[0]] }));
  expect(await listPlansOnSale()).toMatchObject([{ description: "", features: [], prices: [{ id: plan.price.id }] }]);
  expect(await stripePrices()).toEqual([
    [999, true],
    [129900, false],
  ]);
});

test("case 24: after a price change the old page cannot buy, and subscribers keep their price", async () => {
  const plan = await aPlan();
  const subscriber = await aSubscriber(plan);
  await updatePlan(await theAdmin(), plan.id, typedPlan({ amount: "20" }));

  const latecomer = await aLearner();
  await expect(startCheckout(latecomer, plan.price.id)).rejects.toMatchObject({ code: "price_changed" });
  const [{ prices }] = await listPlansOnSale();
  await sandbox.pay((await startCheckout(latecomer, prices[0].id)).id);
  await passDays(32);

  expect(await booksOf(subscriber)).toEqual(Array(2).fill("payment succeeded 1500 usd"));
  expect(await booksOf(latecomer)).toEqual(Array(2).fill("payment succeeded 2000 usd"));
  expect((await subscriptionOf(subscriber)).amount).toBe(1500);
});

test("case 24: a Checkout that was open during a price change charges what it shows", async () => {
  const [plan, learner] = [await aPlan(), await aLearner()];
  const checkout = await startCheckout(learner, plan.price.id);
  await updatePlan(await theAdmin(), plan.id, typedPlan({ amount: "20" }));
  await sandbox.pay(checkout.id);
  await settle();
  expect(await booksOf(learner)).toEqual(["payment succeeded 1500 usd"]);
  expect(await isPremium(learner)).toBe(true);
});

test("an archived plan takes nobody new, goes on renewing, and can be restored", async () => {
  const plan = await aPlan();
  const subscriber = await aSubscriber(plan);
  await setPlanArchived(await theAdmin(), plan.id, true);
  expect(await listPlansOnSale()).toEqual([]);
  await expect(startCheckout(await aLearner(), plan.price.id)).rejects.toMatchObject({ code: "price_changed" });
  await passDays(40);
  expect(await isPremium(subscriber)).toBe(true);

  await setPlanArchived(await theAdmin(), plan.id, false);
  expect(await listPlansOnSale()).toMatchObject([{ id: plan.id }]);
});
