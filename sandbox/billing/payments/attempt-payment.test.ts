import { expect, test } from "vitest";
import { PUBLISHABLE_KEY } from "../../elements/confirm-intent";
import { startBench } from "../../testing/bench";

const post = (url, body) => fetch(url, { method: "POST", body, redirect: "manual" });

test("Stripe.js completes the 3-D Secure check of an intent that has no invoice", async () => {
  const { v1, shop, sandbox } = await startBench();
  const { id, client_secret: clientSecret } = await shop.pay("pm_card_threeDSecure2Required");
  await post(
    `${sandbox.url}/elements/confirm`,
    JSON.stringify({ key: PUBLISHABLE_KEY, clientSecret, challenge: "completed" }),
  );
  expect(await v1.paymentIntents.retrieve(id)).toMatchObject({ status: "succeeded" });
});

test("a redirect for 3-D Secure returns to the app with the outcome", async () => {
  const { v1, shop } = await startBench();
  const { id, next_action } = await shop.pay("pm_card_authenticationRequired", { return_url: "bursar://paid" });
  const { url } = next_action.redirect_to_url;
  expect(await (await fetch(url)).text()).toContain("ending in 3184");
  const answer = await post(url, new URLSearchParams({ challenge: "failed" }));
  expect(answer.headers.get("Location")).toMatch(new RegExp(`^bursar://paid\\?payment_intent=${id}&.*=failed$`));
  expect(await v1.paymentIntents.retrieve(id)).toMatchObject({ status: "requires_payment_method" });
});

test("confirming an invoice's intent pays the invoice", async () => {
  const { v1, shop } = await startBench();
  const { id } = await shop.subscribe("pm_card_chargeCustomerFail");
  const [intent] = (await v1.paymentIntents.list()).data;
  await v1.paymentIntents.confirm(intent.id, { payment_method: "pm_card_visa" });
  expect(await v1.subscriptions.retrieve(id)).toMatchObject({ status: "active" });
});

test.each([
  ["pm_card_pendingRefund", "pending", "succeeded"],
  ["pm_card_refundFail", "succeeded", "failed"],
])("a refund to %s is %s and later %s", async (token, first, later) => {
  const { v1, shop, control } = await startBench();
  const details = { metadata: { by: "admin" }, reason: "duplicate" };
  const refund = await v1.refunds.create({ payment_intent: (await shop.pay(token)).id, ...details });
  expect(refund).toMatchObject({ status: first, ...details });
  await control("/clock", { days: 1 });
  expect(await v1.refunds.retrieve(refund.id, { expand: ["charge"] })).toMatchObject({
    status: later,
    charge: { refunded: later === "succeeded" },
  });
});
