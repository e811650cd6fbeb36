import { report } from "./figures";
import { newLearner, startSite, subscribe, topPrice } from "./site";

const [HOUR, WEEK] = [3600, 7 * 86_400];

/** As at Stripe, the draft invoice and its charge come an hour apart, and each is synced. */
async function readsForRenewal(site, { id }) {
  const { sandbox } = site;
  const { items } = await sandbox.dashboard.subscriptions.retrieve(id);
  const { now } = await sandbox.moveClock({ seconds: 1 });
  const paid = async () =>
    (await site.sql(`SELECT count(*)::int FROM "Transaction" WHERE status = 'succeeded'`))[0].count;
  const [before, paidBefore] = [await sandbox.requests(), await paid()];
  for (const seconds of [items.data[0].current_period_end - now + 60, HOUR]) {
    await sandbox.moveClock({ seconds });
    await site.settle();
  }
  if ((await paid()) !== paidBefore + 1) throw new Error("The renewal was not booked.");
  return (await sandbox.requests()).reads - before.reads;
}

export async function measure() {
  const site = await startSite();
  await site.startWorker();
  const { dashboard } = site.sandbox;
  const { product } = await topPrice(site);
  const weekly = await dashboard.prices.create({
    product,
    unit_amount: 500,
    currency: "usd",
    recurring: { interval: "week" },
  });
  const subscription = await subscribe(site, (await newLearner(site)).customer, weekly.id);
  await site.settle();
  report("reads for a renewal after 1 invoice", await readsForRenewal(site, subscription), { atMost: 4 });
  await site.sandbox.moveClock({ seconds: 98 * WEEK + HOUR });
  await site.settle();
  report("reads for a renewal after 100 invoices", await readsForRenewal(site, subscription), { atMost: 4 });

  const coupon = await dashboard.coupons.create({ percent_off: 10, duration: "forever" });
  await dashboard.subscriptions.update(subscription.id, { discounts: [{ coupon: coupon.id }] });
  await site.settle();
  report("reads for a renewal with a discount", await readsForRenewal(site, subscription), { atMost: 4 });
}
