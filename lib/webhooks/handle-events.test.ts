import { expect, test, vi } from "vitest";
import {
  aLearner,
  aPlan,
  aSubscriber,
  booksOf,
  isPremium,
  mailSubjects,
  subscribeInDashboard,
  subscriptionOf,
} from "@/test/builders";
import { eventually, postEvent, resumeWorker, sandbox, settle, stopWorker, freshSite } from "@/test/site";
import { startCheckout } from "../billing/start-checkout";
import { db } from "../db/client";
import { listPlansOnSale } from "../plans/list-plans";
import { stripe } from "../stripe/client";
import { dispatchEvents, makePendingEventsDue } from "./dispatch-events";
import { handleEvents, MAX_ATTEMPTS } from "./handle-events";

freshSite();

const PAID = "payment succeeded 1500 usd";

/** Oldest first. */
async function eventsOf(type) {
  return (await sandbox.dashboard.events.list({ type, limit: 100 })).data.reverse();
}

/** Each is handled before the next arrives, so that the worker cannot take them as one burst. */
async function postOneByOne(events) {
  for (const event of events) {
    expect((await postEvent(event)).status).toBe(200);
    await settle();
  }
}

async function paidWithHeldWebhooks() {
  const [plan, learner] = [await aPlan(), await aLearner()];
  const checkout = await startCheckout(learner, plan.price.id);
  await settle();
  await sandbox.deliver("hold");
  await sandbox.pay(checkout.id);
  return learner;
}

test("case 3: `updated` (active) before `created` (incomplete) ends active", async () => {
  const [plan, learner] = [await aPlan(), await aLearner()];
  await sandbox.deliver("hold");
  const { latest_invoice } = await subscribeInDashboard(learner, plan.price, {
    payment_behavior: "default_incomplete",
  });
  await sandbox.dashboard.invoices.pay(latest_invoice);
  const events = [
    ...(await eventsOf("customer.subscription.updated")),
    ...(await eventsOf("customer.subscription.created")),
  ];
  expect(events.map(({ data }) => data.object.status)).toEqual(["active", "incomplete"]);

  await postOneByOne(events);
  expect([(await subscriptionOf(learner)).status, await isPremium(learner)]).toEqual(["active", true]);
});

test.each(["sent", "reversed"])(
  "case 4: two changes in one second, delivered %s, end in the later state",
  async (order) => {
    const learner = await aSubscriber();
    await sandbox.deliver("hold");
    for (const cancel_at_period_end of [true, false])
      await sandbox.dashboard.subscriptions.update(learner.subscriptionId, { cancel_at_period_end });
    const changes = (await eventsOf("customer.subscription.updated"))
      .slice(-2)
      .map((event, _, [first]) => ({ ...event, created: first.created }));
    expect(changes.map(({ data }) => data.object.cancel_at_period_end)).toEqual([true, false]);

    await postOneByOne(order === "sent" ? changes : changes.reverse());
    expect((await subscriptionOf(learner)).endsAt).toBeNull();
  },
);

const OLD_SHAPES = {
  "invoice.paid": ({ parent, ...invoice }) => ({
    ...invoice,
    subscription: parent.subscription_details.subscription,
    paid: true,
    lines: { data: [{ type: "subscription", plan: {} }] },
  }),
  "customer.subscription.created": ({ items, ...subscription }) => ({
    ...subscription,
    current_period_end: items.data[0].current_period_end,
    plan: items.data[0].plan,
  }),
  "charge.succeeded": (charge) => ({ ...charge, invoice: "in_old", refunds: { data: [] } }),
  "checkout.session.completed": ({ id, object, customer, subscription }) => ({
    id,
    object,
    customer,
    subscription,
    ui_mode: "hosted",
  }),
};

test.each(Object.keys(OLD_SHAPES))(
  "case 5: %s alone, in an older version's shape, gives the whole result",
  async (type) => {
    const learner = await paidWithHeldWebhooks();
    const [event] = await eventsOf(type);
    await postOneByOne([
      { ...event, api_version: "2020-08-27", data: { object: OLD_SHAPES[type](event.data.object) } },
    ]);
    expect([await isPremium(learner), await booksOf(learner)]).toEqual([true, [PAID]]);
    expect(await mailSubjects(learner)).toHaveLength(2);
  },
);

test("case 5: an older version's refund, which names no customer, is booked", async () => {
  const learner = await aSubscriber();
  await sandbox.deliver("hold");
  await sandbox.dashboard.refunds.create({ charge: (await sandbox.dashboard.charges.list()).data[0].id });
  const [event] = await eventsOf("refund.created");
  await postOneByOne([{ ...event, data: { object: { ...event.data.object, customer: undefined } } }]);
  expect(await booksOf(learner)).toEqual([PAID, "refund succeeded 1500 usd"]);
});

test("a payload is never believed: it cannot claim another customer's subscription", async () => {
  const [subscriber, other] = [await aSubscriber(), await aLearner()];
  const [event] = await eventsOf("customer.subscription.created");
  await postOneByOne([
    { ...event, id: "evt_altered", data: { object: { ...event.data.object, customer: other.stripeCustomerId } } },
  ]);
  expect([await isPremium(subscriber), await isPremium(other)]).toEqual([true, false]);
});

test("case 19: a payment's events, five times each, make one transaction and one mail", async () => {
  const learner = await paidWithHeldWebhooks();
  await sandbox.flush("shuffled", 5);
  await settle();
  const [paid] = await eventsOf("invoice.paid");
  await postOneByOne([paid, { ...paid, id: "evt_same_change" }]);
  expect(await booksOf(learner)).toEqual([PAID]);
  expect(await mailSubjects(learner)).toEqual(["Payment received: $15.00", "You are subscribed to Plus"]);
});

test("case 21: another product's events get 200 and are recorded as ignored, for our own learner too", async () => {
  const learner = await aLearner();
  const stranger = await sandbox.dashboard.customers.create({ email: learner.email });
  const price = await sandbox.dashboard.prices.create({
    product_data: { name: "Hosting" },
    unit_amount: 900,
    currency: "usd",
    recurring: { interval: "month" },
  });
  for (const stripeCustomerId of [learner.stripeCustomerId, stranger.id])
    await subscribeInDashboard({ stripeCustomerId }, { stripeId: price.id });
  await settle();

  expect((await sandbox.delivered()).retrying).toBe(0);
  const events = await db().stripeEvent.findMany({
    where: { type: { notIn: ["customer.updated", "payment_method.attached"] } },
  });
  expect(events.map(({ type }) => type)).toEqual(
    expect.arrayContaining(["price.created", "invoice.paid", "charge.succeeded"]),
  );
  expect(new Set(events.map(({ status }) => status))).toEqual(new Set(["ignored"]));
  expect([
    await subscriptionOf(learner),
    await booksOf(learner),
    await mailSubjects(learner),
    await listPlansOnSale(),
  ]).toEqual([null, [], [], []]);
});

test("events wait out an outage with growing delays, and are then handled", async () => {
  const learner = await paidWithHeldWebhooks();
  await sandbox.fail({ kind: "rate_limit" });
  await sandbox.flush();
  await eventually(async () =>
    expect(await db().stripeEvent.count({ where: { attempts: { gte: 2 } } })).toBeGreaterThan(0),
  );
  expect(await isPremium(learner)).toBe(false);
  await sandbox.recover();
  await settle();
  expect(await isPremium(learner)).toBe(true);
});

test("an outage never uses up an event's tries", async () => {
  const learner = await paidWithHeldWebhooks();
  await stopWorker();
  await sandbox.flush();
  await sandbox.fail({ kind: "rate_limit" });
  for (let count = 0; count <= MAX_ATTEMPTS; count++) await handleEvents(`customer:${learner.stripeCustomerId}`);
  const event = await db().stripeEvent.findFirst({ where: { type: "invoice.paid" } });
  expect(event.status).toBe("pending");
  expect(event.dueAt - Date.now()).toBeGreaterThan(300_000);
});

test("an event that cannot be handled fails with its error, and holds up no other", async () => {
  const learner = await paidWithHeldWebhooks();
  await stopWorker();
  const subject = `customer:${learner.stripeCustomerId}`;
  const payload = {
    type: "invoice.paid",
    data: { object: { object: "invoice", id: "in_refused", customer: learner.stripeCustomerId } },
  };
  await db().stripeEvent.create({ data: { id: "evt_damaged", type: payload.type, subject, payload } });
  const { invoices } = stripe();
  const retrieve = invoices.retrieve.bind(invoices);
  vi.spyOn(invoices, "retrieve").mockImplementation((id, params) =>
    retrieve(id, id === "in_refused" ? { nonsense: 1 } : params),
  );
  await sandbox.flush();
  for (let count = 0; count < MAX_ATTEMPTS; count++) await handleEvents(subject);
  expect(await isPremium(learner)).toBe(true);
  expect(await db().stripeEvent.findMany({ where: { status: { in: ["pending", "failed"] } } })).toMatchObject([
    { id: "evt_damaged", status: "failed", outcome: expect.stringContaining("nonsense") },
  ]);
});

test("an event is handled although its job died with a worker", async () => {
  const learner = await paidWithHeldWebhooks();
  await stopWorker();
  await sandbox.flush();
  await makePendingEventsDue();
  await dispatchEvents();
  expect(await db().$executeRaw`DELETE FROM pgboss.job WHERE state = 'created'`).toBe(1);
  await resumeWorker();
  await settle();
  expect(await isPremium(learner)).toBe(true);
});
