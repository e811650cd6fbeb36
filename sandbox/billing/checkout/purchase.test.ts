import { expect, test } from "vitest";
import { startBench } from "../../testing/bench";

const card = "4242424242424242";
const expand = ["payment_intent.latest_charge"];

test("a paid purchase passes its details to the intent and the charge, and saves nothing", async () => {
  const { v1, shop, control } = await startBench();
  const shared = { description: "Course", metadata: { order: "7" }, receipt_email: "a@example.com" };
  const { id, customer, payment_intent } = await shop.purchase({
    payment_intent_data: { ...shared, statement_descriptor_suffix: "A very long course" },
  });
  expect(payment_intent).toBeNull();

  await control(`/checkout/${id}/pay`, { card });
  const session = await v1.checkout.sessions.retrieve(id, { expand });
  expect(session).toMatchObject({
    status: "complete",
    payment_status: "paid",
    invoice: null,
    payment_intent: {
      ...shared,
      customer,
      latest_charge: { ...shared, amount: 4900, calculated_statement_descriptor: "BURSAR* A VERY LONG CO" },
    },
  });
  expect((await v1.checkout.sessions.list({ payment_intent: session.payment_intent.id })).data).toMatchObject([{ id }]);
  expect((await v1.customers.listPaymentMethods(customer)).data).toEqual([]);
  expect((await v1.prices.list()).data).toEqual([]);
});

test("a decline leaves the session open, and only its expiry cancels the intent", async () => {
  const { v1, shop, control } = await startBench();
  const { id } = await shop.purchase();
  expect((await control(`/checkout/${id}/pay`, { card: "4000000000000002" })).status).toBe(402);
  const session = await v1.checkout.sessions.retrieve(id, { expand });
  expect(session).toMatchObject({ status: "open", payment_intent: { status: "requires_payment_method" } });
  await expect(v1.paymentIntents.cancel(session.payment_intent.id)).rejects.toThrow("Expire its session");
  await control("/clock", { days: 1.1 });
  expect((await v1.paymentIntents.list()).data).toMatchObject([{ status: "canceled" }]);
});

test.each([
  ["exclusive", 5831, 931],
  ["inclusive", 4900, 782],
])("%s tax for a guest in Germany makes a total of %i", async (tax_behavior, total, tax) => {
  const { v1, shop, control } = await startBench();
  const { id } = await shop.purchase(
    { customer_email: "a@example.com", automatic_tax: { enabled: true } },
    { tax_behavior },
  );
  const { body } = await control(`/checkout/${id}/pay`, { card, country: "DE" });
  expect(body).toMatchObject({
    customer: null,
    amount_total: total,
    total_details: { amount_tax: tax },
    customer_details: { address: { country: "DE" } },
  });
  expect((await v1.checkout.sessions.listLineItems(id)).data).toMatchObject([{ amount_total: total }]);
  expect((await v1.charges.list()).data).toMatchObject([{ amount: total }]);
});

test("a purchase may be in another currency than the customer's subscription", async () => {
  const { shop } = await startBench();
  const { customer } = await shop.subscribe();
  expect(await shop.purchase({ customer }, { currency: "eur" })).toMatchObject({
    payment_method_types: ["card", "sepa_debit"],
  });
  expect(await shop.checkout({ customer })).toMatchObject({ payment_method_types: ["card", "us_bank_account"] });
});

test("a free purchase completes without a PaymentIntent", async () => {
  const { shop, control } = await startBench();
  const { id } = await shop.purchase({}, { unit_amount: 0 });
  expect((await control(`/checkout/${id}/pay`, { card })).body).toMatchObject({
    payment_status: "no_payment_required",
    payment_intent: null,
  });
});

test("a card is refused a whole statement descriptor, and a box that was not offered", async () => {
  const { shop, control } = await startBench();
  const { id } = await shop.purchase({ payment_intent_data: { statement_descriptor: "Academy" } });
  const refusal = async (more) => (await control(`/checkout/${id}/pay`, { card, ...more })).body.error.message;
  expect(await refusal({})).toContain("statement_descriptor_suffix");
  expect(await refusal({ save: true })).toContain("does not offer to save");
});

test("a stablecoin payment can be refunded and cannot be disputed", async () => {
  const { v1, shop, control } = await startBench();
  const { id } = await shop.purchase({ allowed_payment_method_types: ["crypto"] });
  expect((await control(`/checkout/${id}/pay`, { card })).status).toBe(400);
  const { payment_intent, payment_status } = (await control(`/checkout/${id}/pay`, { method: "crypto" })).body;
  expect(payment_status).toBe("paid");
  expect((await v1.charges.list()).data).toMatchObject([
    { payment_method_details: { crypto: { token_currency: "usdc" } } },
  ]);
  expect((await control("/disputes", { paymentIntent: payment_intent })).status).toBe(400);
  expect(await v1.refunds.create({ payment_intent, amount: 900 })).toMatchObject({
    status: "succeeded",
    destination_details: { type: "crypto" },
  });
});

test("stablecoins are only for one-off payments of up to 10,000 US dollars", async () => {
  const { shop } = await startBench();
  const only = { allowed_payment_method_types: ["crypto"] };
  const refused = { param: "allowed_payment_method_types" };
  await expect(shop.purchase(only, { unit_amount: 1_000_000 })).resolves.toMatchObject({ status: "open" });
  await expect(shop.purchase(only, { unit_amount: 1_000_001 })).rejects.toMatchObject(refused);
  await expect(shop.purchase(only, { currency: "eur" })).rejects.toMatchObject(refused);
  await expect(shop.checkout(only)).rejects.toMatchObject(refused);
});
