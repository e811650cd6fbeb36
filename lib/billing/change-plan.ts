import { z } from "zod";
import type { Actor } from "../accounts/actor";
import { parseInput } from "../bursar-error";
import type { Price, Subscription } from "../db/generated/client";
import {
  billingAction,
  liveSubscription,
  MAY_HAVE_CHANGED,
  chargingAction,
  notApplied,
  updateSubscription,
  type Billing,
} from "./billing-action";
import { voidOpenInvoices } from "./cancel-now";
import { requireOffer } from "./new-subscription";
import { declined, findOpenInvoice, type PaymentOutcome } from "./open-invoice";
import { quoteChanged } from "./preview-period";
import { quoteChange, upgradeParams } from "./quote-plan-change";
import { forgetHeldSchedule, restoreSchedule } from "./restore-schedule";
import { scheduleDowngrade } from "./scheduled-changes";
import { releaseSchedule, setScheduleAside } from "./schedules";

const schema = z.object({
  price: z.string(),
  quotedAt: z.coerce.number().int().optional(),
  figures: z.string().optional(),
});

function isOnOrBoundFor({ stripePriceId, scheduledPriceId }: Subscription, price: Price): boolean {
  return price.stripeId === stripePriceId || price.stripeId === scheduledPriceId;
}

/**
 * Given the figures of `quotePlanChange`, it charges no others. An upgrade applies when it is paid, a
 * downgrade at the period's end, and a change during a trial at once.
 */
export function changePlan(actor: Actor, input: unknown): Promise<PaymentOutcome> {
  return chargingAction(actor, async (billing) => {
    const { price: priceId, quotedAt, figures } = parseInput(schema, input);
    const before = await liveSubscription(billing);
    const price = await requireOffer(priceId);
    // A second click, or a retry after a lost reply, finds what the first one did.
    if (isOnOrBoundFor(before, price)) return "done";
    if (before.pendingPriceId === price.stripeId) return settleUpgrade(billing, before);

    const quote = await quoteChange(billing, before, price, quotedAt);
    if (figures !== undefined && figures !== quote.figures) throw quoteChanged();
    if (before.pendingPriceId) await voidOpenInvoices(billing.tx, before);

    if (quote.kind === "downgrade") {
      await scheduleDowngrade(billing, before, price);
    } else {
      await setScheduleAside(billing, before);
      const params =
        quote.kind === "trial"
          ? ({ items: quote.items, proration_behavior: "none" } as const)
          : ({ ...upgradeParams(quote), payment_behavior: "pending_if_incomplete" } as const);
      await updateSubscription(billing, before.stripeId, "plan", params);
    }
    const after = await liveSubscription(billing);
    if (after.pendingPriceId === price.stripeId) return settleUpgrade(billing, after);
    if (!isOnOrBoundFor(after, price)) throw notApplied();
    return "done";
  });
}

/** A declined upgrade is taken back whole: its invoice is voided, and a downgrade that it replaced is scheduled again. */
async function settleUpgrade(billing: Billing, subscription: Subscription): Promise<PaymentOutcome> {
  const { tx } = billing;
  const invoice = await findOpenInvoice(tx, subscription);
  if (invoice?.needsConfirmation) return "needs_confirmation";
  // A payment that is on its way: the upgrade applies when it settles.
  if (invoice && (await tx.transaction.count({ where: { invoiceId: invoice.id, status: "pending" } }))) return "done";

  await voidOpenInvoices(tx, subscription);
  await restoreSchedule(billing, subscription.id);
  throw declined(invoice?.failureReason ?? null, "Your plan is unchanged.");
}

export function undoScheduledChange(actor: Actor): Promise<void> {
  return billingAction(actor, MAY_HAVE_CHANGED, async (billing) => {
    const { id, stripeId, scheduledPriceId } = await liveSubscription(billing);
    await forgetHeldSchedule(billing, id);
    if (!scheduledPriceId) return;
    await releaseSchedule(billing, stripeId);
    await billing.sync();
  });
}
