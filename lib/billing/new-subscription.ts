import { blocksCheckout } from "../access/subscription-state";
import { fieldError, type BursarError } from "../bursar-error";
import { requireUsableCode } from "../coupons/find-code";
import type { PromotionCode } from "../db/generated/client";
import { paysOutside } from "../import/stripe/unsettled";
import { findOffer, type Offer } from "../plans/list-plans";
import { loadSite } from "../site/site";
import { isOutage, isStripeError, reasonOf } from "../stripe/errors";
import type { Billing } from "./billing-action";
import { cancelNow } from "./cancel-now";
import { checkoutRefusal } from "./checkout-refusals";

/** What a new subscription gets besides its price, the same through Checkout as with a saved card. */
export type Terms = { trialDays: number; promotion: PromotionCode | null; tax: boolean };

/** A price never changes its amount, so an id that is still on offer means the amount that the learner saw. */
export async function requireOffer(priceId: unknown): Promise<Offer> {
  const price = await findOffer(priceId);
  if (!price) throw checkoutRefusal("price_changed");
  return price;
}

/** Syncs first, so that a subscription or a trial whose webhooks are late still counts. */
export async function termsFor({ tx, userId, sync }: Billing, price: Offer, code: string | undefined): Promise<Terms> {
  await sync();
  const user = await tx.user.findUniqueOrThrow({ where: { id: userId }, include: { subscriptions: true } });
  if (user.subscriptions.some(blocksCheckout)) throw checkoutRefusal("already_subscribed");
  if (await paysOutside(tx, user.email)) throw checkoutRefusal("not_now");
  return {
    trialDays: user.trialUsedAt ? 0 : price.plan.trialDays,
    promotion: code ? await requireUsableCode(tx, code, user, price) : null,
    tax: (await loadSite()).taxEnabled,
  };
}

/** An `unpaid` subscription would go on making bills beside the new one. */
export async function closeUnpaid({ tx, userId }: Billing): Promise<void> {
  for (const subscription of await tx.subscription.findMany({ where: { userId, status: "unpaid" } }))
    await cancelNow(tx, subscription);
}

/** Stripe has the last word on a code: its final use may have just gone, or the Dashboard may have restricted it. */
export function refusedCode(error: unknown): BursarError | null {
  const aboutCode =
    isStripeError(error) &&
    !isOutage(error) &&
    /discount|coupon|promotion/i.test(`${error.param} ${error.code} ${error.message}`);
  return aboutCode ? fieldError("code_refused", "code", reasonOf(error)) : null;
}
