import type { Actor } from "../accounts/actor";
import { db, type Tx } from "../db/client";
import type { Complimentary, Plan, Subscription } from "../db/generated/client";
import { now } from "../now";
import { loadSite } from "../site/site";
import { access, NO_ACCESS, type Access } from "./access";
import { canRenew, isLive } from "./subscription-state";

export type SubscriptionWithPlan = Subscription & { plan: Plan; keptPlan?: Plan | null };

export type Standing = {
  access: Access;
  /** What the subscriptions alone open. */
  paidAccess: Access;
  /** Also when it has run out. */
  complimentary: (Complimentary & { plan: Plan }) | null;
  /** The one to show and to act on: the live one, or else the last. */
  subscription: SubscriptionWithPlan | null;
};

/** `subscriptions` are newest first. */
export function currentSubscription<S extends Subscription>(subscriptions: S[]): S | null {
  const own = subscriptions.filter(({ duplicateOfId }) => !duplicateOfId);
  return own.find(canRenew) ?? own.find(isLive) ?? own[0] ?? null;
}

export function listSubscriptions(
  userId: string,
  client: Pick<Tx, "subscription"> = db(),
): Promise<SubscriptionWithPlan[]> {
  return client.subscription.findMany({
    where: { userId },
    include: { plan: true, keptPlan: true },
    orderBy: [{ startedAt: "desc" }, { id: "desc" }],
  });
}

/** Reads only our own rows, so lessons stay open while Stripe is down. */
export async function loadStanding(actor: Actor): Promise<Standing> {
  const [subscriptions, complimentary] = actor
    ? await Promise.all([
        listSubscriptions(actor.id),
        db().complimentary.findUnique({ where: { userId: actor.id }, include: { plan: true } }),
      ])
    : [[], null];
  const facts = { complimentary, subscription: currentSubscription(subscriptions) };
  if (!complimentary && !subscriptions.some(isLive)) return { ...facts, access: NO_ACCESS, paidAccess: NO_ACCESS };
  const [at, grace] = await Promise.all([now(), loadSite()]);
  return {
    ...facts,
    access: access(subscriptions, at, grace, complimentary),
    paidAccess: access(subscriptions, at, grace),
  };
}
