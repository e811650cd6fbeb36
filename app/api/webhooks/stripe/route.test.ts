import { expect, test } from "vitest";
import { db } from "@/lib/db/client";
import { closeResources } from "@/lib/per-process";
import { APP_URL } from "@/test/environment";
import { postEvent, freshSite } from "@/test/site";
import { GET as health } from "../../health/route";
import { POST } from "./route";

freshSite({ withWorker: false });

const EVENT = {
  id: "evt_1",
  type: "invoice.paid",
  data: { object: { object: "invoice", id: "in_1", customer: "cus_1" } },
};

test("a signed event is stored once, and is pending until it is handled", async () => {
  const answers = await Promise.all([1, 2, 3].map(() => postEvent(EVENT)));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
  expect(await db().stripeEvent.findMany()).toMatchObject([{ id: "evt_1", payload: { data: EVENT.data } }]);
  expect(await (await health()).json()).toEqual({ status: "ok", pendingEvents: 1 });
});

test.each([
  ["another secret", () => postEvent(EVENT, { secret: "whsec_other" })],
  ["an old signature", () => postEvent(EVENT, { timestamp: Math.floor(Date.now() / 1000) - 301 })],
  ["a signature of another body", () => postEvent(EVENT, { payload: "{}" })],
  ["no signature", () => POST(new Request(APP_URL, { method: "POST", body: JSON.stringify(EVENT) }))],
  ["a signed body that is no JSON", () => postEvent("<html>")],
  ["a signed body that is no event", () => postEvent({ hello: "world" })],
])("%s gets 400 and is not stored", async (_, post) => {
  expect((await post()).status).toBe(400);
  expect(await db().stripeEvent.count()).toBe(0);
});

test.each([
  { ...EVENT, type: "payout.paid" },
  { id: "evt_thin", object: "v2.core.event", type: "v1.billing.meter.no_meter_found" },
  { ...EVENT, data: { object: { note: "\u0000" } } },
])("an event that means nothing here gets 200 and is recorded as ignored: $type", async (event) => {
  expect((await postEvent(event)).status).toBe(200);
  expect(await db().stripeEvent.findMany()).toMatchObject([{ status: "ignored" }]);
});

test("a body over 1 MB is refused", async () => {
  expect((await postEvent({ ...EVENT, padding: "x".repeat(1024 * 1024) })).status).toBe(413);
});

test("an event that cannot be stored gets 500, so that Stripe sends it again", async () => {
  await db().$executeRaw`ALTER TABLE "StripeEvent" RENAME TO gone`;
  const statuses = [(await postEvent(EVENT)).status, (await health()).status];
  await db().$executeRaw`ALTER TABLE gone RENAME TO "StripeEvent"`;
  expect(statuses).toEqual([500, 503]);
});

test("while a secret is rolled, the old and the new one both pass, and no other", async () => {
  await closeResources();
  process.env.STRIPE_WEBHOOK_SECRET = "whsec_new, whsec_old";
  const status = async (secret) => (await postEvent({ id: `evt_${secret}`, type: "ping" }, { secret })).status;
  expect([await status("whsec_new"), await status("whsec_old"), await status("whsec_older")]).toEqual([200, 200, 400]);
});
