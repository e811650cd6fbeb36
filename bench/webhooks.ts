import { createHmac } from "node:crypto";
import { createRequire } from "node:module";
import { WEBHOOK_SECRET } from "../test/environment";
import { startBaseline } from "./baseline";
import { report } from "./figures";
import { answered, throughput } from "./load";
import { startSite } from "./site";

/** Each request is a new event about a new payment, with the sandbox's whole object in it. */
function signedEvents(payment) {
  const event = { id: "evt_#", object: "event", type: "payment_intent.succeeded", created: payment.created };
  const template = JSON.stringify({ ...event, data: { object: { ...payment, id: "pi_#", customer: "cus_%" } } });
  let count = 0;
  return {
    method: "POST",
    setupRequest(request) {
      const body = template.replaceAll("_#", `_${++count}`).replace("_%", `_${count % 1000}`);
      const time = Math.floor(Date.now() / 1000);
      const signature = createHmac("sha256", WEBHOOK_SECRET).update(`${time}.${body}`).digest("hex");
      return {
        ...request,
        body,
        headers: { "content-type": "application/json", "stripe-signature": `t=${time},v1=${signature}` },
      };
    },
  };
}

export async function measure() {
  const site = await startSite();
  // Its ES module cannot find its own migrations.
  const { runMigrations } = createRequire(import.meta.url)("@supabase/stripe-sync-engine");
  await runMigrations({ databaseUrl: site.settings.DATABASE_URL, schema: "stripe" });
  const baseline = await startBaseline(site);
  const payment = await site.sandbox.dashboard.paymentIntents.create({
    amount: 1500,
    currency: "usd",
    payment_method: "pm_card_visa",
    confirm: true,
    off_session: true,
  });

  const urls = { bursar: `${site.url}/api/webhooks/stripe`, peer: `${baseline}/peer`, empty: `${baseline}/empty` };
  const events = signedEvents(payment);
  const { bursar, peer, empty } = await throughput(urls, events);
  await site.startWorker();
  const { working } = await throughput({ working: urls.bursar }, events);

  for (const [url, table] of [
    [urls.bursar, '"StripeEvent"'],
    [urls.peer, "stripe.payment_intents"],
  ]) {
    const [{ count }] = await site.sql(`SELECT count(*)::int FROM ${table}`);
    if (count < answered.get(url))
      throw new Error(`${url} acknowledged ${answered.get(url)} events and stored ${count}.`);
  }
  for (const [name, rate] of Object.entries({ bursar, "bursar, worker running": working, peer, empty }))
    report(`${name}, a second`, rate);
  report("against the peer", bursar / peer, { atLeast: 2.5 });
  report("against an empty route", bursar / empty, { atLeast: 0.65 });
}
