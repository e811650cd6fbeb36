import type { Grace } from "../access/access";
import { loadStandingRows, standingOf, type Standing, type StandingRows } from "../access/load-standing";
import type { Actor } from "../accounts/actor";
import type { Invoice } from "../db/generated/client";
import { now } from "../now";
import type { Offer } from "../plans/list-plans";
import { loadSite } from "../site/site";
import { canCancel } from "./cancel-subscription";
import { pickOpenInvoice } from "./open-invoice";
import { phaseOf, type Phase } from "./subscription-phase";

/** A learner's billing as the pages tell it, from our own rows alone. */
export type Overview = Standing & {
  phase: Phase;
  cancellable: boolean;
  openInvoice: Invoice | null;
  /** The price of a scheduled downgrade, or of an upgrade that waits for its payment. */
  nextPrice: Offer | null;
};

export function overviewOf(rows: StandingRows, at: Date, grace: Grace): Overview {
  const standing = standingOf(rows, at, grace);
  const { subscription, paidAccess } = standing;
  if (!subscription) return { ...standing, phase: "ended", cancellable: false, openInvoice: null, nextPrice: null };

  const openInvoice = pickOpenInvoice(subscription, subscription.invoices, at);
  const phase = phaseOf(subscription, paidAccess.premium, at);
  return {
    ...standing,
    // A pause whose resuming payment failed stays paused in Stripe's words.
    phase: phase === "paused" && openInvoice ? "overdue" : phase,
    cancellable: canCancel(subscription, at),
    openInvoice,
    nextPrice: subscription.pendingPrice ?? subscription.scheduledPrice,
  };
}

export async function loadOverview(actor: Actor): Promise<Overview> {
  return overviewOf(...(await Promise.all([loadStandingRows(actor), now(), loadSite()])));
}
