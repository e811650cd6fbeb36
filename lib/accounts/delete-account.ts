import { z } from "zod";
import { billingAction } from "../billing/billing-action";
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

/** Billing stops first, by deleting the Stripe customer. If that fails, nothing here is deleted. */
export async function deleteAccount(actor: Actor, input: unknown, address: string): Promise<void> {
  const account = requireAccount(actor);
  await requirePassword(
    account,
    "password",
    parseInput(z.object({ password: passwordField }), input).password,
    address,
  );

  await billingAction(account, UNSURE, async ({ tx, userId, customer, sync }) => {
    if (account.role === "admin") await refuseLastAdmin(tx, userId, "You are the only admin. Make another one first.");
    if (!(await stripe().customers.retrieve(customer)).deleted) {
      for (const session of (await listCheckouts(customer)).open) await expireCheckout(tx, session);
      // Once the customer is gone, Stripe may no longer list what they paid.
      await sync("orders");
      await writeOnce(tx, { name: `delete:${customer}`, intent: "delete" }, (options) =>
        stripe().customers.del(customer, {}, options),
      );
    }
    await tx.user.update({ where: { id: userId }, data: { deletedAt: new Date(), passwordVersion: { increment: 1 } } });
    // There is nobody left to pay for a sale. Packs of credits are the site's own, whichever admin made them.
    await tx.product.updateMany({ where: { sellerId: userId, kind: "course" }, data: { archived: true } });
    await tx.course.updateMany({ where: { authorId: userId }, data: { creditPrice: null } });
    // The sync of a deleted user ends by erasing their personal data.
    await sync("customer");
  });
}
