import type { Actor } from "../accounts/actor";
import { cardIdInUse } from "../cards/list-cards";
import { stripe } from "../stripe/client";
import { billingAction, MAY_HAVE_CHANGED, NOTHING_CHARGED } from "./billing-action";
import { cancelNow, voidOpenInvoices } from "./cancel-now";
import { findOpenInvoice } from "./open-invoice";
import { quoteChanged } from "./preview-period";
import { restoreSchedule } from "./restore-schedule";

export type Confirmation = { clientSecret: string; cardId: string | null };

/** What the browser needs to take the open invoice through 3-D Secure. Null when nothing is open any more. */
export function startConfirmation(actor: Actor, shownInvoiceId?: string): Promise<Confirmation | null> {
  return billingAction(actor, NOTHING_CHARGED, async ({ tx, customer, sync }) => {
    const subscription = await sync();
    const invoice = await findOpenInvoice(tx, subscription);
    if (!invoice) return null;
    if (shownInvoiceId !== undefined && shownInvoiceId !== invoice.id) throw quoteChanged();
    const { confirmation_secret: secret } = await stripe().invoices.retrieve(invoice.stripeId, {
      expand: ["confirmation_secret"],
    });
    const cardId = cardIdInUse(await tx.customer.findUniqueOrThrow({ where: { stripeId: customer } }), subscription);
    return secret ? { clientSecret: secret.client_secret, cardId } : null;
  });
}

/** After something happened in the browser or at Stripe: shows its result without waiting for a webhook. */
export async function refreshBilling(actor: Actor): Promise<void> {
  await billingAction(actor, NOTHING_CHARGED, ({ sync }) => sync("cards", "orders"));
}

/** Gives up a new subscription or an upgrade that waits for its payment. An overdue renewal is not touched. */
export function abandonPayment(actor: Actor): Promise<void> {
  return billingAction(actor, MAY_HAVE_CHANGED, async (billing) => {
    const subscription = await billing.sync();
    if (subscription?.status === "incomplete") return cancelNow(billing.tx, subscription);
    if (!subscription?.pendingPriceId) return;
    await voidOpenInvoices(billing.tx, subscription);
    await restoreSchedule(billing, subscription.id);
  });
}
