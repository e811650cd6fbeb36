import { describe, expect, test, vi } from "vitest";
import { CONTRACT_PARTY, failure, shopUnderContract } from "./testing/contract";

const RETURN = { return_url: "https://example.com/paid" };

describe(`the contract for one-off payments, against ${CONTRACT_PARTY}`, { timeout: 60_000 }, () => {
  test("a purchase has no PaymentIntent yet, and takes only one-time prices above the minimum", async () => {
    const shop = await shopUnderContract();
    expect(await shop.purchase({ allowed_payment_method_types: ["card", "sepa_debit"] })).toMatchObject({
      mode: "payment",
      amount_total: 4900,
      payment_intent: null,
      payment_method_types: ["card"],
    });
    expect(await failure(shop.purchase({}, { unit_amount: 49 }))).toMatchObject({ code: "amount_too_small" });
    expect(await failure(shop.checkout({ mode: "payment" }))).toMatchObject({ status: 400 });
  });

  test("a decline is a 402 with the intent, which another card can then pay", async () => {
    const shop = await shopUnderContract();
    const { v1 } = shop.stripe;
    const error = await failure(shop.pay("pm_card_chargeDeclined"));
    expect(error).toMatchObject({
      status: 402,
      type: "card_error",
      payment_intent: { status: "requires_payment_method" },
    });
    const { id } = error.payment_intent;
    expect(await v1.paymentIntents.confirm(id, { payment_method: "pm_card_mastercard" })).toMatchObject({
      status: "succeeded",
      amount_received: 2000,
    });
    expect(await failure(v1.paymentIntents.cancel(id))).toMatchObject({ code: "payment_intent_unexpected_state" });
  });

  test("an intent that allows redirects needs a return_url, unless it is off session", async () => {
    const shop = await shopUnderContract();
    const customer = await shop.customer();
    const method = await shop.useCard(customer, "pm_card_visa");
    const pay = (params) => shop.pay(method, { customer, automatic_payment_methods: undefined, ...params });
    expect(await failure(pay({}))).toMatchObject({ status: 400, message: expect.stringContaining("return_url") });
    expect(await pay(RETURN)).toMatchObject({ status: "succeeded" });
    expect(await pay({ off_session: true })).toMatchObject({ status: "succeeded" });
    expect(await failure(pay({ ...RETURN, customer: await shop.customer() }))).toMatchObject({ status: 400 });
  });

  test("3-D Secure waits for a holder who is present, and declines one who is not", async () => {
    const shop = await shopUnderContract();
    const customer = await shop.customer();
    const method = await shop.useCard(customer, "pm_card_authenticationRequired");
    const intent = await shop.pay(method, {
      customer,
      automatic_payment_methods: undefined,
      use_stripe_sdk: true,
      ...RETURN,
    });
    expect(intent).toMatchObject({ status: "requires_action", next_action: { type: "use_stripe_sdk" } });
    expect(await shop.stripe.v1.paymentIntents.cancel(intent.id)).toMatchObject({ status: "canceled" });
    expect(await failure(shop.pay(method, { customer, off_session: true }))).toMatchObject({
      status: 402,
      code: "authentication_required",
    });
  });

  test("a method made from a token pays once, unless a SetupIntent saves it", async () => {
    const shop = await shopUnderContract();
    const { v1 } = shop.stripe;
    const newMethod = async () => (await v1.paymentMethods.create({ type: "card", card: { token: "tok_visa" } })).id;
    const [spent, payment_method, customer] = [await newMethod(), await newMethod(), await shop.customer()];
    await shop.pay(spent);
    expect(await failure(shop.pay(spent))).toMatchObject({ status: 400 });
    await v1.setupIntents.confirm((await v1.setupIntents.create({ customer })).id, { payment_method, ...RETURN });
    expect(await v1.paymentMethods.retrieve(payment_method)).toMatchObject({ customer });
  });

  test("a disputed charge cannot be refunded, and closing its dispute loses it", async () => {
    const shop = await shopUnderContract();
    const { v1 } = shop.stripe;
    const { id: payment_intent } = await shop.pay("pm_card_createDispute");
    const dispute = await vi.waitUntil(async () => (await v1.disputes.list({ payment_intent })).data[0], {
      interval: 1000,
      timeout: 30_000,
    });
    expect(dispute).toMatchObject({ amount: 2000, reason: "fraudulent", status: "needs_response" });
    expect(await failure(v1.refunds.create({ payment_intent }))).toMatchObject({ code: "charge_disputed" });
    expect(await v1.disputes.close(dispute.id)).toMatchObject({ status: "lost" });
  });
});
