import { loadStanding, type Standing } from "../access/load-standing";
import type { Actor } from "../accounts/actor";
import { db } from "../db/client";
import type { Invoice } from "../db/generated/client";
import { now } from "../now";
import type { Offer } from "../plans/list-plans";
import { canCancel } from "./cancel-subscription";
import { findOpenInvoice } from "./open-invoice";
import { phaseOf, type Phase } from "./subscription-phase";

/** A learner's billing as the pages tell it, from our own rows alone. */
export type Overview = Standing & {
  phase: Phase;
  cancellable: boolean;
  openInvoice: Invoice | null;
  /** The price of a scheduled downgrade, or of an upgrade that waits for its payment. */
  nextPrice: Offer | null;
};

export async function loadOverview(actor: Actor): Promise<Overview> {
  const standing = await loadStanding(actor);
  const { subscription, paidAccess } = standing;
  if (!subscription) return { ...standing, phase: "ended", cancellable: false, openInvoice: null, nextPrice: null };

  const openInvoice = await findOpenInvoice(db(), subscription);
  const at = await now();
  const phase = phaseOf(subscription, paidAccess.premium, at);
  const stripeId = subscription.pendingPriceId ?? subscription.scheduledPriceId;
  return {
    ...standing,
    // A pause whose resuming payment failed stays paused in Stripe's words.
    phase: phase === "paused" && openInvoice ? "overdue" : phase,
    cancellable: canCancel(subscription, at),
    openInvoice,
    nextPrice: stripeId ? await db().price.findUnique({ where: { stripeId }, include: { plan: true } }) : null,
  };
}
