import { AS_ACCOUNT, requireAdmin, type Account, type Actor } from "../accounts/actor";
import { withBilling, type Billing } from "../billing/billing-action";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import { explainStripeErrors } from "../stripe/errors";
import { isIdentifier } from "../typed-text";

/** Any user, for an admin. */
export async function findMember(actor: Actor, id: unknown): Promise<Account> {
  requireAdmin(actor);
  const member = isIdentifier(id) && (await db().user.findUnique({ where: { id }, ...AS_ACCOUNT }));
  if (!member) throw new BursarError("not_found", "There is no such member.");
  return member;
}

/** One who can still be acted on. */
export async function requireMember(actor: Actor, id: unknown): Promise<Account> {
  const member = await findMember(actor, id);
  if (member.deletedAt) throw new BursarError("not_now", "This account was deleted.");
  return member;
}

/** Runs an admin's action on a member's billing, under that member's lock. */
export function withMemberBilling<T>(
  { id, stripeCustomerId }: Account,
  work: (billing: Billing) => Promise<T>,
): Promise<T> {
  if (!stripeCustomerId) throw new BursarError("no_subscription", "This member has no subscription.");
  return explainStripeErrors("The change may have been made. It is safe to try again.", () =>
    withBilling(id, stripeCustomerId, work),
  );
}
