import { expect, test } from "vitest";
import { aSubscriber } from "@/test/builders";
import { freshSite, postEvent, sandbox, stopWorker, useSettings } from "@/test/site";
import { db } from "../db/client";
import { reconcile } from "../repair/reconcile";
import { recoverEvents } from "../repair/recover-events";
import { renderMetrics } from "./prometheus";

freshSite();

const METRICS_TOKEN = "a token that is long enough to pass";

async function scrape() {
  const lines = (await (await renderMetrics(METRICS_TOKEN)).text()).matchAll(/^bursar_(\S+) (\S+)$/gm);
  return Object.fromEntries(lines.map(([, name, value]) => [name.replace(/\{\w+="(\w+)"\}/, " $1"), Number(value)]));
}

test("the metrics are off without a token, and closed to a wrong one", async () => {
  await expect(renderMetrics(undefined)).rejects.toMatchObject({ code: "not_found" });
  await useSettings({ METRICS_TOKEN });
  for (const token of [undefined, "", "wrong"])
    await expect(renderMetrics(token)).rejects.toMatchObject({ code: "signed_out" });
});

test("they show Stripe's calls, drift, lost and refused webhooks, and events that wait", async () => {
  await useSettings({ METRICS_TOKEN });
  const { subscriptionId } = await aSubscriber();
  await stopWorker();
  const before = await scrape();
  expect(before).toMatchObject({ events_pending: 0, event_lag_seconds: 0 });
  expect([before["events_total done"] > 0, before.worker_silence_seconds < 60]).toEqual([true, true]);

  await sandbox.deliver("drop");
  await sandbox.dashboard.subscriptions.cancel(subscriptionId);
  const asked = await sandbox.requests();
  await sandbox.fail({ kind: "rate_limit", times: 1 });
  await reconcile();
  const missed = await recoverEvents();
  await postEvent({ id: "evt_1" }, { secret: "whsec_wrong" });
  await db().stripeEvent.updateMany({
    where: { status: "pending" },
    data: { receivedAt: new Date(Date.now() - 90_000) },
  });

  const after = await scrape();
  const added = Object.fromEntries(Object.entries(after).map(([name, value]) => [name, value - before[name]]));
  expect(added).toMatchObject({
    "stripe_calls_total rate_limited": 1,
    "stripe_calls_total ok": (await sandbox.requests()).reads - asked.reads - 1,
    "drift_found_total yes": 1,
    "webhook_faults_total bad_signature": 1,
    "webhook_faults_total missed": missed,
    events_pending: missed,
  });
  expect(after.event_lag_seconds).toBeGreaterThanOrEqual(90);
});
