import { expect, test } from "vitest";
import { startBench } from "../../testing/bench";

const VISA = "4242424242424242";
const TRIAL = { subscription_data: { trial_period_days: 7 } };

test("paying completes the session and starts a subscription with a paid invoice", async () => {
  const { v1, shop, control, heard } = await startBench();
  const session = await shop.checkout({ metadata: { on: "session" }, subscription_data: { metadata: { on: "sub" } } });
  await heard();

  const { status, body } = await control(`/checkout/${session.id}/pay`, { card: VISA });
  expect(status).toBe(200);
  expect(body).toMatchObject({ status: "complete", payment_status: "paid", url: null, payment_intent: null });

  const expand = ["latest_invoice.payments", "default_payment_method"];
  const subscription = await v1.subscriptions.retrieve(body.subscription, { expand });
  expect(subscription).toMatchObject({
    status: "active",
    metadata: { on: "sub" },
    default_payment_method: { customer: session.customer, card: { last4: "4242" } },
    latest_invoice: { id: body.invoice, status: "paid", amount_paid: 1500, billing_reason: "subscription_create" },
  });
  const [payment] = subscription.latest_invoice.payments.data;
  expect(
    await v1.paymentIntents.retrieve(payment.payment.payment_intent, { expand: ["latest_charge.refunds"] }),
  ).toMatchObject({
    status: "succeeded",
    latest_charge: { amount: 1500, paid: true, refunds: { data: [] } },
  });
  expect(await heard()).toEqual(
    expect.arrayContaining([
      "charge.succeeded",
      "payment_method.attached",
      "customer.subscription.created",
      "invoice.paid",
      "invoice_payment.paid",
      "checkout.session.completed",
    ]),
  );
});

test("a decline leaves the session open, with a failed charge and no subscription, and can be tried again", async () => {
  const { v1, shop, control, heard } = await startBench();
  const { id, customer } = await shop.checkout();
  await heard();

  expect((await control(`/checkout/${id}/pay`, { card: "4000000000009995" })).status).toBe(402);
  expect(await heard()).toEqual(["payment_intent.created", "charge.failed", "payment_intent.payment_failed"]);
  expect((await v1.checkout.sessions.retrieve(id)).status).toBe("open");
  expect((await v1.subscriptions.list({ customer, status: "all" })).data).toEqual([]);
  expect((await v1.paymentIntents.list({ customer })).data).toMatchObject([
    { status: "requires_payment_method", last_payment_error: { decline_code: "insufficient_funds" } },
  ]);

  expect((await control(`/checkout/${id}/pay`, { card: VISA })).status).toBe(200);
  expect((await v1.charges.list({ customer })).data).toMatchObject([{ status: "succeeded" }, { status: "failed" }]);
  expect((await v1.paymentIntents.list({ customer })).data).toMatchObject([{ last_payment_error: null }]);
});

test.each([
  ["4000000000000002", "card_declined", "generic_decline"],
  ["4000000000009987", "card_declined", "lost_card"],
  ["4000000000009979", "card_declined", "stolen_card"],
  ["4000000000006975", "card_declined", "card_velocity_exceeded"],
  ["4000000000000069", "expired_card", "expired_card"],
  ["4000000000000127", "incorrect_cvc", "incorrect_cvc"],
  ["4000000000000119", "processing_error", "processing_error"],
  ["4242424242424241", "incorrect_number", undefined],
  ["4000000000000341", "card_declined", "generic_decline"],
  ["4100000000000019", "card_declined", "fraudulent"],
  ["4000008400001629", "card_declined", "generic_decline"],
  ["4000008260003178", "card_declined", "insufficient_funds"],
  ["4000000000000010", "card_declined", "test_mode_live_card"],
])("card %s fails with %s, %s", async (card, code, declineCode) => {
  const { shop, control } = await startBench();
  const { status, body } = await control(`/checkout/${(await shop.checkout()).id}/pay`, { card });
  expect([status, body.error.type, body.error.code, body.error.decline_code]).toEqual([
    402,
    "card_error",
    code,
    declineCode,
  ]);
});

test("the fraud-warning card is refused by name and charges nothing", async () => {
  const { v1, shop, control } = await startBench();
  const { status, body } = await control(`/checkout/${(await shop.checkout()).id}/pay`, { card: "4000000000005423" });
  expect([status, body.error.message]).toEqual([
    400,
    expect.stringContaining("does not simulate early fraud warnings"),
  ]);
  expect((await v1.charges.list()).data).toEqual([]);
});

test("of two payments at once, one goes through", async () => {
  const { v1, shop, control } = await startBench();
  const { id } = await shop.checkout();
  const answers = await Promise.all([1, 2].map(() => control(`/checkout/${id}/pay`, { card: VISA })));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 400]);
  expect((await v1.charges.list()).data).toHaveLength(1);
});

test("a trial starts with a paid invoice of zero, and takes only a card that can be saved", async () => {
  const { v1, shop, control } = await startBench();
  const { id } = await shop.checkout(TRIAL);
  expect((await control(`/checkout/${id}/pay`, { card: "4000000000000002" })).status).toBe(402);

  const { body } = await control(`/checkout/${id}/pay`, { card: "4000000000000341" });
  const subscription = await v1.subscriptions.retrieve(body.subscription, { expand: ["latest_invoice.payments"] });
  expect(subscription).toMatchObject({
    status: "trialing",
    trial_end: subscription.created + 7 * 86_400,
    latest_invoice: { status: "paid", total: 0, payments: { data: [] } },
  });
  expect((await v1.charges.list()).data).toEqual([]);
});

test.each([
  ["4000002500003155", "active", false],
  ["4000002760003184", "past_due", true],
])("after 3-D Secure in Checkout, card %s renews as %s", async (card, status, needsAction) => {
  const { v1, shop, control, heard } = await startBench();
  const { body } = await control(`/checkout/${(await shop.checkout()).id}/pay`, { card });
  await control("/clock", { days: 31 });
  expect((await v1.subscriptions.retrieve(body.subscription)).status).toBe(status);
  expect((await heard()).includes("invoice.payment_action_required")).toBe(needsAction);
});

test("a session with only an email makes its customer", async () => {
  const { v1, shop, control } = await startBench();
  const { id } = await shop.checkout({ customer_email: "guest@example.com" });
  const { body } = await control(`/checkout/${id}/pay`, { card: VISA });
  expect(await v1.customers.retrieve(body.customer)).toMatchObject({ email: "guest@example.com", currency: "usd" });
});

test("a session expires on the clock and can then no longer be paid", async () => {
  const { v1, shop, control, heard } = await startBench();
  const { id } = await shop.checkout();
  await control("/clock", { days: 0.99 });
  expect((await v1.checkout.sessions.retrieve(id)).status).toBe("open");
  await control("/clock", { days: 0.01 });
  expect(await heard()).toContain("checkout.session.expired");
  expect((await control(`/checkout/${id}/pay`, { card: VISA })).status).toBe(400);
});

test("an open session ties its customer to its currency until it expires", async () => {
  const { v1, shop } = await startBench();
  const { id, customer } = await shop.checkout();
  const inEuros = { customer, line_items: [{ price: (await shop.price({ currency: "eur" })).id, quantity: 1 }] };
  await expect(shop.checkout(inEuros)).rejects.toThrow("cannot combine currencies");
  await v1.checkout.sessions.expire(id);
  expect((await shop.checkout(inEuros)).currency).toBe("eur");
});
