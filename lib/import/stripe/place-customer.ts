import type { Tx } from "../../db/client";
import type { ImportedCustomer } from "../../db/generated/client";

/** Whose a customer is. `userId` is null for someone who needs an account. */
export type Placement = { conflict: string } | { leftOut: true } | { userId: string | null };

export const TWO_SUBSCRIPTIONS =
  "They have more than one subscription that renews. Cancel all but one in Stripe, since Bursar would cancel and refund them itself.";

/** Decides by Stripe's ids where it can, and by an email only where that has a single owner who has proved it. */
export async function placeCustomer(tx: Tx, customer: ImportedCustomer): Promise<Placement> {
  const { importId, stripeId, email, ours, others, renewing, conflict } = customer;
  const linked = await tx.customer.findUnique({ where: { stripeId } });
  if (ours === 0 && others > 0 && !linked) return { leftOut: true };
  if (renewing > 1) return { conflict: TWO_SUBSCRIPTIONS };
  if (linked) return { userId: linked.userId };
  if (conflict) return { conflict };

  const listed = await tx.user.findUnique({ where: { listedCustomerId: stripeId } });
  if (!listed) {
    if (!email) return { conflict: "They have no usable email address. Give them one in Stripe." };
    const sameEmail = await tx.importedCustomer.findMany({
      where: { importId, email, stripeId: { not: stripeId }, OR: [{ ours: { gt: 0 } }, { others: 0 }] },
    });
    // A customer that this site made for an account of that address is dealt with below.
    const made = await tx.customer.findMany({
      where: { stripeId: { in: sameEmail.map((one) => one.stripeId) }, user: { listedCustomerId: null } },
    });
    const twins = sameEmail.map((one) => one.stripeId).filter((id) => !made.some((one) => one.stripeId === id));
    if (twins.length > 0) {
      return {
        conflict: `They share their email with ${twins.sort().join(", ")}. Change or delete one in Stripe, or name the right one in a member list.`,
      };
    }
  }

  const owner = listed ?? (await tx.user.findUnique({ where: { email: email ?? "" } }));
  if (!owner) return { userId: null };
  if (owner.stripeCustomerId && ours === 0) return { leftOut: true };
  if (owner.claimed && !owner.emailVerifiedAt)
    return {
      conflict: "Someone has signed up with their email and not verified it. Import again once it is verified.",
    };
  if (!listed && owner.listedCustomerId)
    return { conflict: `A member list gave their email to ${owner.listedCustomerId}.` };
  if (await tx.subscription.count({ where: { userId: owner.id } }))
    return { conflict: "Their account here already has a subscription, under another Stripe customer." };
  return { userId: owner.id };
}
