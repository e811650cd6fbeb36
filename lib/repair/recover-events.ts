import { db } from "../db/client";
import { queueJob } from "../jobs/queue";
import { daysLater } from "../metrics/date-range";
import { count } from "../monitoring/counters";
import { now } from "../now";
import { loadSite } from "../site/site";
import { stripe } from "../stripe/client";
import { keepIds, targetOf } from "../webhooks/event-target";

/** An event can appear in Stripe's list a little after the time that it carries. */
const OVERLAP_SECONDS = 600;
/** Stripe lists events for 30 days. */
const LISTED_DAYS = 29;

/** Takes in the events since the last look that never arrived, and returns how many. A gap that is too long for that is reconciled. */
export async function recoverEvents(): Promise<number> {
  const [{ id, eventsListedTo }, began] = [await loadSite(), await now()];
  const since = eventsListedTo ?? began;
  const gte = Math.floor(since.getTime() / 1000) - OVERLAP_SECONDS;
  let recovered = 0;
  for (let starting_after: string | undefined, more = true; more;) {
    const page = await stripe().events.list({ created: { gte }, limit: 100, starting_after });
    const data = page.data.flatMap((event) => {
      const payload = keepIds(event);
      const subject = targetOf(payload)?.subject;
      return subject ? [{ id: event.id, type: event.type, subject, payload, recovered: true }] : [];
    });
    recovered += (await db().stripeEvent.createMany({ data, skipDuplicates: true })).count;
    [starting_after, more] = [page.data.at(-1)?.id, page.has_more];
  }
  // Only now, since the list runs from new to old: a look that breaks off is made again.
  await db().$transaction(async (tx) => {
    await tx.site.update({ where: { id }, data: { eventsListedTo: began, eventsListedAt: new Date() } });
    if (since < daysLater(began, -LISTED_DAYS)) await queueJob(tx, "reconcile", {});
  });
  count("webhook_faults", "missed", recovered);
  return recovered;
}
