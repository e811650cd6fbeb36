import type Stripe from "stripe";
import { settings } from "../../lib/config/settings";
import { db } from "../../lib/db/client";
import { findProducts } from "../../lib/import/stripe/products";
import { runStripeImport } from "../../lib/import/stripe/run-import";
import { beginImport, readImport } from "../../lib/import/stripe/stripe-import";
import { toMetadata } from "../../lib/orders/order-terms";
import { loadSite } from "../../lib/site/site";
import { stripe } from "../../lib/stripe/client";
import { idOf } from "../../lib/stripe/fields";
import { DAYS, yearOfSteps, type Step } from "./stories";

const DAY_MS = 86_400_000;

async function control(path: string, body?: object): Promise<{ offsetMs: number }> {
  const response = await fetch(
    `${settings().stripeUrl}/_sandbox${path}`,
    body && { method: "POST", body: JSON.stringify(body) },
  );
  if (!response.ok) throw new Error(`The sandbox refused ${path}: ${await response.text()}`);
  return response.json();
}

/** Sets the clock of a sandbox that is still empty a year back. Call it before anything is made there. */
export async function rewindSandbox(): Promise<void> {
  if (
    (await stripe().products.list({ limit: 1 })).data.length +
      (await stripe().customers.list({ limit: 1 })).data.length >
    0
  )
    return;
  await control("/delivery", { mode: "drop" });
  await control("/clock/start", { daysAgo: DAYS });
}

/** Does a step as a business on Stripe would. Its keys let a load that broke off repeat it. */
async function act(step: Step): Promise<void> {
  const key = (what: string): Stripe.RequestOptions => ({
    idempotencyKey: `demo:${step.day}:${step.learner}:${step.does}:${what}`,
  });
  const number = String(step.learner + 1).padStart(2, "0");
  const person = { email: `learner${number}@example.com`, name: `Demo Learner ${number}` };
  const { id: customer } =
    (await stripe().customers.list({ email: person.email })).data[0] ?? (await stripe().customers.create(person));
  const newCard = async (token = "pm_card_visa"): Promise<string> =>
    (await stripe().paymentMethods.attach(token, { customer }, key("card"))).id;
  const priceOf = async (name: string, interval: string, currency: string): Promise<string> =>
    (
      await db().price.findFirstOrThrow({
        where: { plan: { name }, currency, interval: interval === "year" ? "year" : "month" },
      })
    ).stripeId;

  if (step.does === "subscribe") {
    const items = [{ price: await priceOf(step.plan, step.interval, step.currency) }];
    const params = {
      customer,
      items,
      default_payment_method: await newCard(),
      trial_period_days: step.trial ? 14 : undefined,
    };
    return void (await stripe().subscriptions.create(params, key("subscription")));
  }
  if (step.does === "buy") {
    const product = await db().product.findFirstOrThrow({ where: { course: { position: step.course } } });
    const { id: productId, name, amount, currency } = product;
    const terms = {
      productId,
      name,
      unitAmount: amount,
      unitCredits: null,
      quantity: 1,
      gift: false,
      taxed: false,
      requestKey: null,
    };
    const [card] = (await stripe().paymentMethods.list({ customer })).data.toReversed();
    const payment = { amount, currency, customer, payment_method: card?.id, confirm: true, off_session: true };
    return void (await stripe().paymentIntents.create(
      { ...payment, metadata: toMetadata(terms, (await loadSite()).marker) },
      key("order"),
    ));
  }

  const [subscription] = (await stripe().subscriptions.list({ customer })).data;
  const item = subscription?.items.data[0];
  if (!subscription || !item) return;
  const update = (params: Stripe.SubscriptionUpdateParams): Promise<unknown> =>
    stripe().subscriptions.update(subscription.id, params, key("update"));
  switch (step.does) {
    case "change": {
      const price = await priceOf(step.plan, item.price.recurring?.interval ?? "month", subscription.currency);
      return void (await update({
        items: [{ id: item.id, price }],
        proration_behavior: step.plan === "Pro" ? "always_invoice" : "none",
      }));
    }
    case "cancel":
      return void (await update({ cancel_at_period_end: true, cancellation_details: { feedback: step.reason } }));
    case "break card":
      return void (await update({ default_payment_method: await newCard("pm_card_chargeCustomerFail") }));
    case "fix card":
      await update({ default_payment_method: await newCard() });
      return void (
        subscription.status === "past_due" &&
        (await stripe().invoices.pay(idOf(subscription.latest_invoice) ?? "", {}, key("pay")))
      );
    case "ask for refund": {
      const [payment] = (await stripe().paymentIntents.list({ customer, limit: 1 })).data;
      return void (await stripe().refunds.create({ payment_intent: payment?.id }, key("refund")));
    }
  }
}

/** Lives through the year in the sandbox, up to the present, and imports the result. The books therefore reconcile. */
export async function loadHistory(): Promise<void> {
  let { offsetMs } = await control("/clock");
  if (offsetMs < 0) {
    // Half a day off, so that no renewal falls due just as the site starts.
    const offsetOf = ({ day }: Step): number => (day - DAYS - 0.5) * DAY_MS;
    for (const step of yearOfSteps()) {
      if (offsetOf(step) < offsetMs) continue;
      if (offsetOf(step) > offsetMs)
        ({ offsetMs } = await control("/clock", { seconds: (offsetOf(step) - offsetMs) / 1000 }));
      await act(step);
    }
    await control("/clock", { seconds: -offsetMs / 1000 });
  }
  await control("/delivery", { mode: "normal" });
  const importId = await beginImport(
    "command line",
    (await findProducts()).filter(({ isPlan }) => isPlan),
    false,
  );
  await runStripeImport(importId);
  const { error } = await readImport(importId);
  if (error) throw new Error(`The demo’s history could not be loaded. ${error}`);
}
