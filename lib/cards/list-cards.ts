import { currentSubscription, listSubscriptions } from "../access/load-standing";
import { isLive } from "../access/subscription-state";
import { requireAccount, type Actor } from "../accounts/actor";
import type { Billing } from "../billing/billing-action";
import { BursarError } from "../bursar-error";
import { db, type Tx } from "../db/client";
import type { Card, Customer, Subscription } from "../db/generated/client";
import { isIdentifier } from "../typed-text";

/** The card that Stripe will really charge: a live subscription's own outranks the customer's default. */
export function cardIdInUse(customer: Customer, subscription: Subscription | null): string | null {
  return (subscription && isLive(subscription) ? subscription.cardId : null) ?? customer.defaultCardId;
}

export type SavedCard = Card & { isDefault: boolean };

/** The default first, then the newest. */
export async function listCards(actor: Actor, subscription: Subscription | null): Promise<SavedCard[]> {
  const { stripeCustomerId } = requireAccount(actor);
  return stripeCustomerId ? cardsOf(db(), stripeCustomerId, subscription) : [];
}

async function cardsOf(client: Tx, stripeId: string, subscription: Subscription | null): Promise<SavedCard[]> {
  const customer = await client.customer.findUnique({
    where: { stripeId },
    include: { cards: { orderBy: { addedAt: "desc" } } },
  });
  if (!customer) return [];
  const inUse = cardIdInUse(customer, subscription);
  return customer.cards
    .map((card) => ({ ...card, isDefault: card.stripeId === inUse }))
    .sort((a, b) => Number(b.isDefault) - Number(a.isDefault));
}

/** Sync the cards first. */
export async function requireCard({ tx, customer }: Billing, stripeId: unknown): Promise<Card> {
  const card =
    isIdentifier(stripeId) && (await tx.card.findUnique({ where: { stripeId, stripeCustomerId: customer } }));
  if (!card) throw new BursarError("not_found", "That card is not on your account any more.");
  return card;
}

/** The named card, or else the default, or else the newest. Sync the cards first. */
export async function requireCardOrDefault(billing: Billing, stripeId: string | undefined): Promise<Card> {
  if (stripeId !== undefined) return requireCard(billing, stripeId);
  const { tx, userId, customer } = billing;
  const [first] = await cardsOf(tx, customer, currentSubscription(await listSubscriptions(userId, tx)));
  if (!first) throw new BursarError("checkout_needed", "You have no saved card. Add one, or pay through Checkout.");
  return first;
}
