import { withCustomerLock } from "../billing/customer-lock";
import { syncCustomer } from "../billing/sync/sync-customer";
import { BursarError } from "../bursar-error";
import { syncCoupon, withCouponLock } from "../coupons/sync-coupon";
import { db, type Tx } from "../db/client";
import type { Customer, StripeEvent } from "../db/generated/client";
import { awaitsImport } from "../import/stripe/unsettled";
import { log, withLogFields } from "../log";
import { count } from "../monitoring/counters";
import { syncPlan, withPlanLock } from "../plans/sync-plan";
import { stripe } from "../stripe/client";
import { unlessMissing } from "../stripe/errors";
import { idOf } from "../stripe/fields";
import { isPassing } from "../stripe/patiently";
import { targetOf, type Target } from "./event-target";

const BURST = 200;
export const MAX_ATTEMPTS = 20;
const MAX_DELAY_SECONDS = 600;

type Aimed = { id: string; target: Target | null };

/** Handles all pending events of one subject with one sync. */
export async function handleEvents(subject: string): Promise<void> {
  const events = await db().stripeEvent.findMany({
    where: { subject, status: "pending" },
    orderBy: { dueAt: "asc" },
    take: BURST,
  });
  if (events.length === 0) return;
  try {
    await handle(subject, events);
  } catch (error) {
    if (isPassing(error) || events.length === 1) return postpone(events, error);
    // One at a time, so that a bad event does not hold up the others.
    for (const event of events) await handle(subject, [event]).catch((own: unknown) => postpone([event], own));
    return;
  }
  if (events.length === BURST) await handleEvents(subject);
}

function handle(subject: string, events: StripeEvent[]): Promise<void> {
  return withLogFields({ eventIds: events.map(({ id }) => id) }, async () => {
    await syncSubject(subject, events);
    count("events", "done", events.length);
    log.info({ subject }, "Stripe events were handled");
  });
}

async function syncSubject(subject: string, stored: StripeEvent[]): Promise<void> {
  const events = stored.map(({ id, payload }) => ({ id, target: targetOf(payload) }));
  const [kind, id] = subject.split(":") as [string, string];
  if (kind === "product") {
    return withPlanLock(id, async (tx) => finish(tx, events, new Set((await syncPlan(tx, id)) ? [id] : [])));
  }
  if (kind === "coupon") {
    return withCouponLock(id, async (tx) => finish(tx, events, new Set((await syncCoupon(tx, id)) ? [id] : [])));
  }
  const stripeId =
    kind === "customer" ? id : idOf((await unlessMissing(stripe().paymentIntents.retrieve(id)))?.customer);
  const customer = stripeId && (await findCustomer(stripeId));
  if (!customer) return finish(db(), events, new Set());

  const hints = events.flatMap(({ target }) => target?.hint ?? []);
  if (stored.some(({ recovered }) => recovered)) hints.push({ object: "late", id: customer.stripeId });
  await withCustomerLock(customer.userId, async (tx) =>
    finish(tx, events, await syncCustomer(tx, customer.stripeId, hints)),
  );
}

/** An import commits a customer last, and may have read Stripe before this event. */
async function findCustomer(stripeId: string): Promise<Customer | null> {
  const find = (): Promise<Customer | null> => db().customer.findUnique({ where: { stripeId } });
  const customer = await find();
  if (customer) return customer;
  if (await awaitsImport(stripeId)) throw new BursarError("busy", "Waiting for this customer’s import.");
  return find();
}

async function finish(tx: Tx, events: Aimed[], ours: Set<string>): Promise<void> {
  const outcomes = [
    { status: "handled", outcome: "Synced from Stripe." },
    { status: "ignored", outcome: "Not about a plan, a subscription or an order of this site." },
  ] as const;
  for (const data of outcomes) {
    const ids = events
      .filter(({ target }) => ours.has(target?.about ?? "") === (data.status === "handled"))
      .map(({ id }) => id);
    if (ids.length === 0) continue;
    await tx.stripeEvent.updateMany({
      where: { id: { in: ids }, status: "pending" },
      data: { ...data, finishedAt: new Date() },
    });
  }
}

/** An outage is waited out however long it lasts. Any other error gets a limited number of tries. */
async function postpone(events: StripeEvent[], error: unknown): Promise<void> {
  const outcome = error instanceof Error ? error.message : String(error);
  log.warn({ eventIds: events.map(({ id }) => id), reason: outcome }, "Stripe events could not be handled yet");
  for (const event of events) {
    const attempts = event.attempts + 1;
    const next =
      attempts >= MAX_ATTEMPTS && !isPassing(error)
        ? { status: "failed" as const, finishedAt: new Date() }
        : { dueAt: new Date(Date.now() + Math.min(2 ** event.attempts, MAX_DELAY_SECONDS) * 1000) };
    count("events", next.status ?? "postponed");
    await db().stripeEvent.updateMany({
      where: { id: event.id, status: "pending" },
      data: { attempts, outcome, ...next },
    });
  }
}
