import { confirmCheckout } from "@/lib/billing/confirm-checkout";
import { db } from "@/lib/db/client";
import { CARDS } from "@/test/sandbox-controls";

/** The cards that a history uses. Each can be typed into Checkout, or saved by its token. */
export const WALLET = {
  good: { number: CARDS.good, token: "pm_card_visa" },
  failing: { number: CARDS.failsLater, token: "pm_card_chargeCustomerFail" },
  "3-D Secure": { number: CARDS.alwaysConfirm, token: "pm_card_authenticationRequired" },
  "slow to refund": { number: CARDS.refundPends, token: "pm_card_pendingRefund" },
  "failing to refund": { number: CARDS.refundFails, token: "pm_card_refundFail" },
};

/** Pays on Stripe's page, and comes back to the site unless the tab is closed first. */
export async function payCheckout({ sandbox, learner, card, option, ledger, press }, { id }) {
  const session = await sandbox.pay(id, WALLET[card].number).catch((error) => {
    if (!/declined|not open|expired|complete/i.test(error.message)) throw error;
  });
  if (!session) return "Checkout took no payment";
  if (session.mode === "payment") ledger.purchases.add(id);
  if (option % 2) await press(() => confirmCheckout(learner, id));
}

/** A card that the learner has saved at Stripe, or else a new one. */
export async function savedCard({ sandbox, learner, card }) {
  const stripeCustomerId = learner.stripeCustomerId;
  const known = await db().card.findFirst({ where: { stripeCustomerId, last4: WALLET[card].number.slice(-4) } });
  const attach = () => sandbox.dashboard.paymentMethods.attach(WALLET[card].token, { customer: stripeCustomerId });
  return known?.stripeId ?? (await attach()).id;
}

export const oneOf = (list, option) => list[option % list.length];
