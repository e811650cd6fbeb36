import { expect, test } from "vitest";
import { startBench } from "../testing/bench";

const EXPANSIONS = {
  customers: "invoice_settings.default_payment_method",
  products: "default_price",
  prices: "product",
  subscriptions: "latest_invoice.payments",
  invoices: "payments",
  invoicePayments: "payment.payment_intent.latest_charge",
  paymentIntents: "latest_charge.refunds",
  charges: "refunds",
  refunds: "charge.customer",
  disputes: "payment_intent",
  events: undefined,
};

test("every list pages over the whole account, with a range of dates and expansions", async () => {
  const { v1, shop, control } = await startBench();
  async function trade() {
    await shop.subscribe("pm_card_createDispute");
    await v1.refunds.create({ payment_intent: (await shop.pay()).id });
  }
  await trade();
  const since = (await control("/clock", { days: 1 })).body.now;
  await trade();
  await trade();

  for (const [name, path] of Object.entries(EXPANSIONS)) {
    const all = (await v1[name].list({ limit: 100 })).data;
    const wanted = all.filter(({ created }) => created >= since).map(({ id }) => id);
    const params = { limit: path ? 1 : 20, created: { gte: since }, expand: path ? [`data.${path}`] : [] };
    const paged = await Array.fromAsync(v1[name].list(params), ({ id }) => id);
    expect(wanted.length, name).toBeGreaterThan(1);
    expect(paged, name).toEqual(wanted);
  }
});
