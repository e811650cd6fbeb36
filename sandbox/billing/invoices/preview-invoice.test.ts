import { expect, test } from "vitest";
import { startBench } from "../../testing/bench";

test("a preview is a read: it redeems nothing, announces nothing and leaves the renewal to come", async () => {
  const { v1, shop, control, heard } = await startBench();
  const coupon = await v1.coupons.create({ percent_off: 20, max_redemptions: 1 });
  const before = await shop.subscribe();
  await heard();
  const served = (await control("/requests")).body;

  const preview = await v1.invoices.createPreview({
    subscription: before.id,
    discounts: [{ coupon: coupon.id }],
    expand: ["discounts.source.coupon"],
  });
  expect(preview).toMatchObject({
    id: expect.stringMatching(/^upcoming_in_/),
    total: 1200,
    discounts: [{ source: { coupon: { id: coupon.id } } }],
  });
  expect((await control("/requests")).body).toMatchObject({ writes: served.writes, reads: served.reads + 1 });
  expect([await heard(), await v1.coupons.retrieve(coupon.id), await v1.subscriptions.retrieve(before.id)]).toEqual([
    [],
    coupon,
    before,
  ]);
  await control("/clock", { days: 32 });
  expect(await shop.totals(before.id)).toEqual([1500, 1500]);
});

test("a subscription that is ending or has ended has no upcoming invoice", async () => {
  const { v1, shop } = await startBench();
  const { id } = await shop.subscribe();
  const none = { statusCode: 404, code: "invoice_upcoming_none" };
  await v1.subscriptions.update(id, { cancel_at_period_end: true });
  await expect(v1.invoices.createPreview({ subscription: id })).rejects.toMatchObject(none);
  await v1.subscriptions.cancel(id);
  await expect(v1.invoices.createPreview({ subscription: id })).rejects.toMatchObject(none);
});

test("the preview of a new subscription is its first invoice, with discount and tax", async () => {
  const { v1, shop } = await startBench();
  const customer = await shop.customer("pm_card_visa");
  await v1.customers.update(customer, { address: { country: "GB" } });
  const items = [{ price: (await shop.price()).id }];
  const terms = {
    customer,
    discounts: [{ coupon: (await v1.coupons.create({ percent_off: 10 })).id }],
    automatic_tax: { enabled: true },
  };
  const preview = await v1.invoices.createPreview({ ...terms, subscription_details: { items } });
  const { id } = await v1.subscriptions.create({ ...terms, items });
  expect([preview.amount_due, await shop.totals(id)]).toEqual([1620, [1620]]);
  await expect(v1.invoices.createPreview({ customer })).rejects.toThrow("at least one of");
});

test("a once coupon that a draft renewal holds is not promised again", async () => {
  const { v1, shop, moveTo } = await startBench();
  const { id, items } = await shop.subscribe();
  await v1.subscriptions.update(id, { discounts: [{ coupon: (await v1.coupons.create({ percent_off: 20 })).id }] });
  await moveTo(items.data[0].current_period_end + 60);
  expect((await v1.invoices.createPreview({ subscription: id })).total).toBe(1500);
  expect((await shop.invoices(id))[1]).toMatchObject({ status: "draft", total: 1200 });
});
