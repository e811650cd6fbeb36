import { requireAccount, type Actor } from "../accounts/actor";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import { countAttempt } from "../limits/rate-limit";
import { stripe } from "../stripe/client";
import { explainStripeErrors, unlessMissing } from "../stripe/errors";
import { idOf } from "../stripe/fields";
import { isIdentifier } from "../typed-text";
import { NOTHING_CHARGED, withBilling } from "./billing-action";

/**
 * The return from Checkout: syncs without waiting for a webhook, and says whether the Checkout was completed and which
 * order it made. When it throws, the payment is simply unknown.
 */
export async function confirmCheckout(
  actor: Actor,
  checkoutId: unknown,
): Promise<{ completed: boolean; orderId?: string }> {
  const { id: userId } = requireAccount(actor);
  await countAttempt("billingActionsPerUser", userId);
  return explainStripeErrors(NOTHING_CHARGED, async () => {
    const session = isIdentifier(checkoutId)
      ? await unlessMissing(stripe().checkout.sessions.retrieve(checkoutId))
      : null;
    const customer = idOf(session?.customer);
    const owned = customer && (await db().customer.count({ where: { stripeId: customer, userId } }));
    if (!session || !owned) throw new BursarError("not_found", "This Checkout does not belong to your account.");

    if (session.status !== "complete") return { completed: false };
    const stripePaymentId = idOf(session.payment_intent);
    return withBilling(userId, customer, async ({ tx, sync }) => {
      if (!stripePaymentId) return sync().then(() => ({ completed: true }));
      await sync({ object: "payment", id: stripePaymentId }, "cards");
      return { completed: true, orderId: (await tx.order.findUnique({ where: { stripePaymentId } }))?.id };
    });
  });
}
