import type { Actor } from "../accounts/actor";
import type { Subscription } from "../db/generated/client";
import { now } from "../now";
import { stripe } from "../stripe/client";
import { writeOnce } from "../stripe/write-once";
import { billingAction, liveSubscription, chargingAction, NOTHING_CHARGED, type Billing } from "./billing-action";
import { obstacleToResume, refuseIf } from "./obstacles";
import { declined, findOpenInvoice, type PaymentOutcome } from "./open-invoice";
import { previewRenewal, quoteChanged, readForPreview } from "./preview-period";
import { setScheduleAside } from "./schedules";
import { billOf, type Bill } from "./sync/invoice-to-rows";

/** `atMost` is set when a discount could not be counted in. `figures` comes back with the confirmation. */
export type ResumptionQuote = { bill: Bill; atMost: boolean; figures: string };

function obstacle(subscription: Subscription): string | null {
  const { status, paused } = subscription;
  if (!paused) return "Your subscription is not paused.";
  return status === "paused"
    ? obstacleToResume(subscription)
    : "The site’s owner paused this subscription, and only they can resume it.";
}

async function quote({ customer }: Billing, subscription: Subscription): Promise<ResumptionQuote> {
  refuseIf(obstacle(subscription));
  const { live, item } = await readForPreview(subscription);
  const { invoice, atMost } = await previewRenewal(customer, live, {
    price: item.price.id,
    quantity: item.quantity,
    at: await now(),
  });
  return { bill: billOf(invoice), atMost, figures: String(invoice.amount_due) };
}

export function quoteEndOfPause(actor: Actor): Promise<ResumptionQuote> {
  return billingAction(actor, NOTHING_CHARGED, async (billing) => quote(billing, await liveSubscription(billing)));
}

/** Ends a pause early with a new period, which is charged at once, and only on the figures that were shown. */
export function endPause(actor: Actor, figures: string | undefined): Promise<PaymentOutcome> {
  return chargingAction(actor, async (billing) => {
    const { tx } = billing;
    const before = await liveSubscription(billing);
    const { stripeId } = before;
    // A second click, or a retry after a lost reply, finds it resumed or its invoice made.
    if (before.paused && !(await findOpenInvoice(tx, before))) {
      if ((await quote(billing, before)).figures !== figures) throw quoteChanged();
      const { latest_invoice } = await setScheduleAside(billing, before);
      await writeOnce(tx, { name: `resume:${stripeId}`, intent: [latest_invoice] }, (options) =>
        stripe().subscriptions.resume(stripeId, { payment_behavior: "resume_on_payment_success" }, options),
      );
    }
    const after = await liveSubscription(billing);
    const unpaid = after.paused ? await findOpenInvoice(tx, after) : null;
    if (unpaid?.needsConfirmation) return "needs_confirmation";
    if (unpaid?.failureReason) throw declined(unpaid.failureReason, "It stays paused until you pay with another card.");
    return "done";
  });
}
