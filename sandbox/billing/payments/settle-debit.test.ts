import { expect, test } from "vitest";
import { startBench } from "../../testing/bench";

const GOOD = { method: "us_bank_account", account: "000123456789" };
const EMPTY = { method: "us_bank_account", account: "000222222227" };

async function subscribeBy(debit, params) {
  const bench = await startBench();
  const { body: session } = await bench.control(`/checkout/${(await bench.shop.checkout(params)).id}/pay`, debit);
  const current = () => bench.v1.subscriptions.retrieve(session.subscription, { expand: ["latest_invoice"] });
  async function after(days) {
    await bench.control("/clock", { days });
    return current();
  }
  return { ...bench, session, current, after };
}

test.each([
  ["us_bank_account", "usd", "000123456789", "succeeded"],
  ["sepa_debit", "eur", "DE62 3704 0044 0532 0130 01", "failed"],
  ["bacs_debit", "gbp", "00012345", "succeeded"],
])("a purchase by %s in %s from %s is unpaid until the debit has %s", async (method, currency, account, outcome) => {
  const { v1, shop, control, heard } = await startBench();
  const { id } = await shop.purchase({}, { currency });
  const { body } = await control(`/checkout/${id}/pay`, { method, account });
  expect(body).toMatchObject({ status: "complete", payment_status: "unpaid" });
  expect((await heard()).slice(-3)).toEqual([
    "charge.pending",
    "payment_intent.processing",
    "checkout.session.completed",
  ]);
  await expect(v1.refunds.create({ payment_intent: body.payment_intent })).rejects.toMatchObject({ statusCode: 400 });

  await control("/clock", { days: 4.1 });
  const paid = outcome === "succeeded";
  expect(await heard()).toEqual([
    `charge.${outcome}`,
    `payment_intent.${paid ? "succeeded" : "payment_failed"}`,
    `checkout.session.async_payment_${outcome}`,
  ]);
  expect(await v1.checkout.sessions.retrieve(id, { expand: ["payment_intent.latest_charge"] })).toMatchObject({
    payment_status: paid ? "paid" : "unpaid",
    payment_intent: { latest_charge: { paid, payment_method_details: { type: method } } },
  });
});

test("a subscription is active while its first debit and its renewals are processing", async () => {
  const { v1, session, current, after } = await subscribeBy(GOOD);
  const waiting = { status: "active", latest_invoice: { status: "open", next_payment_attempt: null } };
  expect(await current()).toMatchObject(waiting);
  await expect(v1.invoices.pay(session.invoice)).rejects.toThrow("processing");
  expect(await after(5)).toMatchObject({ latest_invoice: { status: "paid" } });
  expect(await v1.checkout.sessions.retrieve(session.id)).toMatchObject({ payment_status: "paid" });
  expect(await after(26.5)).toMatchObject(waiting);
  expect(await after(5)).toMatchObject({ latest_invoice: { status: "paid", billing_reason: "subscription_cycle" } });
});

test("a failed first debit voids the invoice and leaves the subscription active", async () => {
  const { after, heard } = await subscribeBy(EMPTY);
  expect(await after(5)).toMatchObject({ status: "active", latest_invoice: { status: "void" } });
  expect(await heard()).toEqual(
    expect.arrayContaining(["invoice.payment_failed", "checkout.session.async_payment_failed"]),
  );
});

test("a failed renewal debit makes the subscription past due, and the last retry ends it", async () => {
  const { after } = await subscribeBy(EMPTY, { subscription_data: { trial_period_days: 1 } });
  expect(await after(6)).toMatchObject({ status: "past_due", latest_invoice: { status: "open", attempt_count: 1 } });
  expect(await after(28)).toMatchObject({ status: "canceled" });
});

test("a debit still settles after its subscription is canceled", async () => {
  const { v1, session, after } = await subscribeBy(GOOD);
  await v1.subscriptions.cancel(session.subscription);
  expect(await after(5)).toMatchObject({ status: "canceled", latest_invoice: { status: "paid" } });
});

test("an upgrade by debit cannot be a pending update, and otherwise applies before it is paid", async () => {
  const { shop, after } = await subscribeBy(GOOD);
  const [subscription, price] = [await after(5), await shop.price({ unit_amount: 4000 })];
  await expect(shop.swap(subscription, price)).rejects.toMatchObject({ param: "payment_behavior" });
  expect(await shop.swap(subscription, price, { payment_behavior: "allow_incomplete" })).toMatchObject({
    items: { data: [{ price: { id: price.id } }] },
    latest_invoice: { status: "open" },
  });
  expect(await after(5)).toMatchObject({ latest_invoice: { status: "paid", billing_reason: "subscription_update" } });
});

test("a disputed debit is lost at once", async () => {
  const { v1, after } = await subscribeBy({ ...GOOD, account: "000555555559" });
  await after(5);
  expect((await v1.disputes.list()).data).toMatchObject([{ status: "lost", reason: "debit_not_authorized" }]);
});
