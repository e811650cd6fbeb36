import { expect } from "vitest";
import { db } from "@/lib/db/client";
import { sandbox } from "./site";

/** A product with a monthly price, made in Stripe by a business that does not know Bursar. */
export async function aStripePrice(name, unit_amount, more = {}) {
  const { id: product } = await sandbox.dashboard.products.create({ name });
  return sandbox.dashboard.prices.create({
    product,
    unit_amount,
    currency: "usd",
    recurring: { interval: "month" },
    ...more,
  });
}

export async function aStripeCustomer(email, price?, more = {}) {
  const { id } = await sandbox.dashboard.customers.create({ email, name: "Imported" });
  return { id, email, subscription: price && (await subscribeAtStripe(id, price, more)) };
}

export async function subscribeAtStripe(customer, price, { card = "pm_card_visa", ...more } = {}) {
  const { id } = await sandbox.dashboard.paymentMethods.attach(card, { customer });
  return sandbox.dashboard.subscriptions.create({
    customer,
    items: [{ price: price.id }],
    default_payment_method: id,
    ...more,
  });
}

/** Every subscription, payment and refund of the whole account is here, with its status and amount, and nothing else is. */
export async function expectAccountToMatch() {
  const all = (resource, more = {}) => Array.fromAsync(sandbox.dashboard[resource].list({ limit: 100, ...more }));
  const charges = (await all("charges")).filter(({ status }) => status === "succeeded");
  const money = [
    ...charges.map(
      ({ payment_intent, amount_captured, currency }) => `${payment_intent} ${amount_captured} ${currency}`,
    ),
    ...(await all("refunds")).map(({ id, amount, currency }) => `${id} ${amount} ${currency}`),
  ];
  const rows = await db().transaction.findMany({ where: { status: "succeeded" } });
  expect(rows.map(({ stripeId, amount, currency }) => `${stripeId} ${amount} ${currency}`).sort()).toEqual(
    money.sort(),
  );
  expect((await db().subscription.findMany()).map(({ stripeId, status }) => `${stripeId} ${status}`).sort()).toEqual(
    (await all("subscriptions", { status: "all" })).map(({ id, status }) => `${id} ${status}`).sort(),
  );
  return money.length;
}
