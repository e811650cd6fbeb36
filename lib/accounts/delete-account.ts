import { z } from "zod";
import { isLive } from "../access/subscription-state";
import { type Billing, billingAction, billingOf } from "../billing/billing-action";
import { cancelNow } from "../billing/cancel-now";
import { expireCheckout, listCheckouts } from "../billing/open-checkouts";
import { parseInput } from "../bursar-error";
import { stripe } from "../stripe/client";
import { writeOnce } from "../stripe/write-once";
import { requireAccount, type Actor } from "./actor";
import { requirePassword } from "./authenticate";
import { passwordField } from "./fields";
import { refuseLastAdmin } from "./last-admin";

const UNSURE =
  "Your account was not deleted, but your subscription may have ended. Nothing was charged. Try again to finish.";

/** Deletes the Stripe customer, unless that would end a subscription which is not this site's. */
async function stopBilling({ tx, customer, sync }: Billing): Promise<void> {
  if ((await stripe().customers.retrieve(customer)).deleted) return;
  for (const session of (await listCheckouts(customer)).open) await expireCheckout(tx, session);
  // Once the customer is gone, Stripe may no longer list what they paid.
  await sync("orders");
  const ours = await tx.subscription.findMany({ where: { stripeCustomerId: customer } });
  const all = await Array.fromAsync(stripe().subscriptions.list({ customer, limit: 100 }));
  if (all.some((one) => isLive(one) && !ours.some(({ stripeId }) => stripeId === one.id))) {
    for (const subscription of ours.filter(isLive)) await cancelNow(tx, subscription);
    return;
  }
  await writeOnce(tx, { name: `delete:${customer}`, intent: "delete" }, (options) =>
    stripe().customers.del(customer, {}, options),
  );
}

/** Billing stops first. If that fails, nothing here is deleted. */
export async function deleteAccount(actor: Actor, input: unknown, address: string): Promise<void> {
  const account = requireAccount(actor);
  await requirePassword(
    account,
    "password",
    parseInput(z.object({ password: passwordField }), input).password,
    address,
  );

  await billingAction(account, UNSURE, async ({ tx, userId }) => {
    if (account.role === "admin" || account.roleWithheld)
      await refuseLastAdmin(tx, userId, "You are the only admin. Make another one first.");
    const customers = (await tx.customer.findMany({ where: { userId } })).map(({ stripeId }) =>
      billingOf(tx, userId, stripeId),
    );
    for (const customer of customers) await stopBilling(customer);
    await tx.user.update({ where: { id: userId }, data: { deletedAt: new Date(), passwordVersion: { increment: 1 } } });
    // There is nobody left to pay for a sale. Packs of credits are the site's own, whichever admin made them.
    await tx.product.updateMany({ where: { sellerId: userId, kind: "course" }, data: { archived: true } });
    await tx.course.updateMany({ where: { authorId: userId }, data: { creditPrice: null } });
    // The sync of a deleted user ends by erasing their personal data.
    for (const { sync } of customers) await sync("customer");
  });
}
