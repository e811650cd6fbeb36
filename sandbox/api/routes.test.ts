import { expect, test } from "vitest";
import { startBench } from "../testing/bench";
import { connect } from "../testing/shop";
import { API_KEY } from "./api-key";

const customerCount = async (v1) => (await v1.customers.list()).data.length;

test("the key is taken as Bearer or Basic, and any other is a 401 that does not repeat it", async () => {
  const { sandbox } = await startBench();
  const status = async (headers) => (await fetch(`${sandbox.url}/v1/customers`, { headers })).status;
  expect([await status({ Authorization: `Basic ${btoa(`${API_KEY}:`)}` }), await status({})]).toEqual([200, 401]);
  await expect(connect(sandbox.url, "sk_test_mistaken").v1.customers.list()).rejects.toMatchObject({
    type: "StripeAuthenticationError",
    message: expect.not.stringContaining("mistaken"),
  });
});

test("what Stripe has and the sandbox does not is refused, at any depth", async () => {
  const { v1, shop } = await startBench();
  await expect(shop.checkout({ mode: "setup" })).rejects.toMatchObject({ statusCode: 400, param: "mode" });
  await expect(shop.checkout({ subscription_data: { description: "x" } })).rejects.toMatchObject({
    param: "subscription_data[description]",
  });
  await expect(v1.subscriptions.cancel((await shop.subscribe()).id, { prorate: true })).rejects.toMatchObject({
    param: "prorate",
  });
  await expect(v1.charges.list({ expand: ["data.balance_transaction"] })).rejects.toMatchObject({ param: "expand" });
  await expect(v1.quotes.list()).rejects.toMatchObject({ statusCode: 404 });
});

test("a bad expand is refused before any work is done", async () => {
  const { v1 } = await startBench();
  await expect(v1.customers.create({ expand: ["email"] })).rejects.toThrow("cannot be expanded");
  expect(await customerCount(v1)).toBe(0);
});

test("an idempotency key replays a decline without a second charge, and lapses after 24 hours", async () => {
  const { v1, shop, control } = await startBench();
  const { latest_invoice } = await shop.subscribe("pm_card_chargeCustomerFail");
  const options = { idempotencyKey: "key" };
  for (let n = 0; n < 2; n++)
    await expect(v1.invoices.pay(latest_invoice, {}, options)).rejects.toMatchObject({ statusCode: 402 });
  expect((await v1.charges.list()).data).toHaveLength(2);

  await expect(v1.customers.create({}, options)).rejects.toMatchObject({ type: "StripeIdempotencyError" });
  await control("/clock", { days: 1 });
  expect((await v1.customers.create({}, options)).object).toBe("customer");
});

test("reads and writes are counted, and control routes are not", async () => {
  const { v1, control } = await startBench();
  await v1.customers.del((await v1.customers.create()).id);
  await v1.customers.list();
  await control("/clock");
  expect((await control("/requests")).body).toMatchObject({ reads: 1, writes: 2 });
});

test("down drops the connection before any work, and spares the clock", async () => {
  const { v1, control } = await startBench();
  await control("/faults", { kind: "down" });
  await expect(v1.customers.create()).rejects.toMatchObject({ type: "StripeConnectionError" });
  expect((await control("/clock")).status).toBe(200);
  await control("/faults", { kind: "none" });
  expect(await customerCount(v1)).toBe(0);
});

test("error does no work, and its 500 sticks to the idempotency key", async () => {
  const { v1, control } = await startBench();
  await control("/faults", { kind: "error", times: 1 });
  for (let n = 0; n < 2; n++) {
    await expect(v1.customers.create({}, { idempotencyKey: "key" })).rejects.toMatchObject({ statusCode: 500 });
  }
  expect(await customerCount(v1)).toBe(0);
});

test("a fault strikes only its method and path, as often as asked, and a 429 spends no key", async () => {
  const { v1, shop, control } = await startBench();
  await control("/faults", { kind: "rate_limit", method: "post", path: "/v1/customers", times: 2 });
  await shop.price();
  await v1.customers.list();
  const create = () => v1.customers.create({}, { idempotencyKey: "key" });
  for (let n = 0; n < 2; n++) await expect(create()).rejects.toMatchObject({ type: "StripeRateLimitError" });
  expect((await create()).object).toBe("customer");
});

test("lost_reply does the work, and the SDK's retry gets the replay", async () => {
  const { sandbox, v1, control } = await startBench();
  await control("/faults", { kind: "lost_reply", times: 1 });
  const customer = await connect(sandbox.url, API_KEY, 2).v1.customers.create();
  expect([customer.lastResponse.headers["idempotent-replayed"], await customerCount(v1)]).toEqual(["true", 1]);
});

test("slow does the work at once, and a second request with its key collides", async () => {
  const { v1, control } = await startBench();
  await control("/faults", { kind: "slow", ms: 1000, method: "POST", times: 1 });
  const create = () => v1.customers.create({}, { idempotencyKey: "key" });
  const slow = create();
  await expect.poll(() => customerCount(v1)).toBe(1);
  await expect(create()).rejects.toMatchObject({ statusCode: 409, code: "idempotency_key_in_use" });
  expect((await slow).id).toBe((await create()).id);
});

test.each([
  ["/clock", { days: -1 }, "days"],
  ["/clock", { days: "3" }, "days"],
  ["/clock", { days: 1, seconds: 1 }, "either days or seconds"],
  ["/clock", { weeks: 1 }, "weeks"],
  ["/delivery", { mode: "later" }, "mode"],
  ["/delivery/flush", { copies: 0 }, "copies"],
  ["/settings", { afterRetries: "pause" }, "afterRetries"],
  ["/faults", { kind: "slow" }, "ms"],
  ["/checkout/cs_none/pay", {}, "card"],
])("%s refuses %o and names the cause", async (path, input, cause) => {
  const { status, body } = await (await startBench()).control(path, input);
  expect([status, body.error.message]).toEqual([400, expect.stringContaining(cause)]);
});
