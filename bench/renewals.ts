import { report } from "./figures";
import { startSite, subscribe, topPrice, until } from "./site";

const LIMITS = { all: 100, endpoint: 25 };
const UNLIMITED = { STRIPE_RATE_LIMIT: "10000" };

/** The members are written straight into the database, since signing up costs a password hash. */
async function addSubscribers(site, count) {
  const { id: price } = await topPrice(site);
  await site.sandbox.deliver("drop");
  let next = 0;
  const lane = async () => {
    while (next < count) {
      const email = `member-${next++}@example.com`;
      const { id } = await site.sandbox.dashboard.customers.create({ email });
      await subscribe(site, id, price);
      await site.sql(
        `WITH member AS (
          INSERT INTO "User" (id, email, name, "passwordHash", "stripeCustomerId") VALUES (gen_random_uuid(), $1, 'Member', '', $2) RETURNING id
        ), customer AS (INSERT INTO "Customer" ("stripeId", "userId") SELECT $2, id FROM member)
        INSERT INTO "StripeEvent" (id, type, subject, payload) VALUES ('evt_' || $2, 'customer.updated', 'customer:' || $2, $3)`,
        [email, id, { type: "customer.updated", data: { object: { object: "customer", id } } }],
      );
    }
  };
  await Promise.all([lane(), lane(), lane()]);
  await site.sandbox.deliver("normal");
}

/** It would take the events that are held back for lost ones. */
async function startWithoutUpkeep(site, settings?) {
  const worker = await site.startWorker(settings);
  await site.sql(`DELETE FROM pgboss.schedule`);
  await site.settle();
  return worker;
}

export async function measure({ renewals }) {
  const site = await startSite();
  const { sandbox, sql } = site;
  // The set-up's own mail is not worth waiting for.
  await sql(`CREATE FUNCTION drop_row() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
    CREATE TRIGGER no_mail BEFORE INSERT ON "Mail" FOR EACH ROW EXECUTE FUNCTION drop_row()`);
  const setUp = await startWithoutUpkeep(site, UNLIMITED);
  await addSubscribers(site, renewals);
  await site.settle(3600);
  await setUp.stop();
  // Or the next worker would take in all that the set-up dropped.
  await sql(`UPDATE "Site" SET "eventsListedTo" = now() + interval '1 hour'`);
  await sql(`DROP TRIGGER no_mail ON "Mail"; ANALYZE`);

  await startWithoutUpkeep(site);
  await sandbox.deliver("hold");
  // In steps, so that no one request waits for all of the sandbox's work.
  const { now } = await sandbox.moveClock({ seconds: 1 });
  const [{ first, last }] = await sql(
    `SELECT extract(epoch FROM min("periodEnd"))::int AS first, extract(epoch FROM max("periodEnd"))::int AS last FROM "Subscription"`,
  );
  await sandbox.moveClock({ seconds: first - now - 60 });
  for (let passed = 0; passed < last - first + 3720; passed += 30) await sandbox.moveClock({ seconds: 30 });
  await sandbox.limit(LIMITS);

  const [before, began] = [await sandbox.requests(), performance.now()];
  // It answers only after the last webhook, which takes longer than `fetch` waits.
  sandbox.flush().catch(() => undefined);
  const count = async (rows) => (await sql(`SELECT count(*)::int FROM ${rows}`))[0].count;
  const waiting = { everyMs: 1000, seconds: 3600 };
  const seconds = () => (performance.now() - began) / 1000;
  await until(
    "the renewals",
    async () => (await count(`"Transaction" WHERE status = 'succeeded'`)) >= 2 * renewals,
    waiting,
  );
  const applied = seconds();
  await site.settle(3600);
  const [finished, after] = [seconds(), await sandbox.requests()];

  const [renewed, receipts] = [
    await count(`"Subscription" WHERE "paidThrough" = "periodEnd" AND "periodEnd" > to_timestamp(${last + 86_400})`),
    await count(`"Mail" WHERE "sentAt" IS NOT NULL`),
  ];
  report("renewals applied", renewed, { atLeast: renewals });
  report("receipts sent", receipts);
  const calls = Object.entries(after.byEndpoint).map(([route, total]) => total - (before.byEndpoint[route] ?? 0));
  const all = calls.reduce((sum, some) => sum + some);
  const floor = Math.max(all / LIMITS.all, Math.max(...calls) / LIMITS.endpoint);
  report("Stripe calls a renewal", all / renewals);
  report("calls refused with a 429", after.overLimit);
  report("seconds until all were applied", applied);
  report("seconds until the last event and mail", finished);
  report("seconds that the limits need for those calls", floor);
  report("time against the limits", finished / floor, { atMost: 1.25 });
}
