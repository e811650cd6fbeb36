import { randomUUID } from "node:crypto";
import { addDays } from "date-fns/addDays";
import { requireAccount, type Actor } from "../accounts/actor";
import { billingAction, chargingAction, NOTHING_CHARGED, type Billing } from "../billing/billing-action";
import {
  declined,
  findOpenInvoice,
  payableByNewCard,
  payOverdueInvoice,
  type PaymentOutcome,
} from "../billing/open-invoice";
import { BursarError } from "../bursar-error";
import { countAttempt } from "../limits/rate-limit";
import { now } from "../now";
import { stripe } from "../stripe/client";
import { blameField, isStripeError, reasonOf, unlessMissing } from "../stripe/errors";
import { idOf } from "../stripe/fields";
import { writeOnce } from "../stripe/write-once";
import { isIdentifier } from "../typed-text";
import { EXPIRY_WARNING_DAYS } from "./describe-card";
import { cardIdInUse } from "./list-cards";
import { makeDefault } from "./set-default-card";

/** Saving a card asks its bank, so it serves to test stolen ones. Accounts are free, which is why the address counts too. */
async function countNewCard(actor: Actor, address: string): Promise<void> {
  await countAttempt("newCardsPerUser", requireAccount(actor).id);
  await countAttempt("newCardsPerAddress", address);
}

/** The secret with which Stripe.js saves a card. The number goes from the browser to Stripe, and never comes here. */
export async function startAddingCard(actor: Actor, address: string): Promise<string> {
  await countNewCard(actor, address);
  return billingAction(actor, NOTHING_CHARGED, async ({ tx, customer }) => {
    // An unused SetupIntent costs nothing, and a replayed one may be used up.
    const { id, client_secret } = await writeOnce(tx, { name: `setup:${customer}`, intent: randomUUID() }, (options) =>
      stripe().setupIntents.create({ customer, usage: "off_session", allowed_payment_method_types: ["card"] }, options),
    );
    if (!client_secret) throw new Error(`${id} has no client secret.`);
    return client_secret;
  });
}

export function finishAddingCard(actor: Actor, setupId: unknown): Promise<PaymentOutcome> {
  return chargingAction(actor, async (billing) => {
    const setup = isIdentifier(setupId) ? await unlessMissing(stripe().setupIntents.retrieve(setupId)) : null;
    const cardId =
      setup?.status === "succeeded" && idOf(setup.customer) === billing.customer && idOf(setup.payment_method);
    if (!cardId) throw new BursarError("not_found", "The card was not saved. Enter it again.");
    return adoptCard(billing, cardId);
  });
}

/** Saves a card that one of Stripe's SDKs has turned into a `pm_` or `tok_` token. One that is saved already is left so. */
export async function attachCard(
  actor: Actor,
  token: string,
  address: string,
): Promise<{ cardId: string; outcome: PaymentOutcome }> {
  await countNewCard(actor, address);
  return chargingAction(actor, async (billing) => {
    const cardId = await attach(billing, token).catch((error: unknown) => {
      if (isStripeError(error) && error.type === "StripeCardError")
        throw declined(reasonOf(error), "The card was not saved.");
      return blameField(() => "token")(error);
    });
    return { cardId, outcome: await adoptCard(billing, cardId) };
  });
}

async function attach({ tx, customer }: Billing, token: string): Promise<string> {
  const { id } = token.startsWith("tok_")
    ? await writeOnce(tx, { name: `token:${customer}`, intent: token }, (options) =>
        stripe().paymentMethods.create({ type: "card", card: { token } }, options),
      )
    : { id: token };
  const attached = await writeOnce(tx, { name: `attach:${customer}`, intent: id }, (options) =>
    stripe().paymentMethods.attach(id, { customer }, options),
  );
  return attached.id;
}

/** A new card becomes the default if there is none that lasts, or if a payment is overdue, which it then pays. */
async function adoptCard(billing: Billing, cardId: string): Promise<PaymentOutcome> {
  const { tx, customer, sync } = billing;
  const subscription = await sync("cards");
  const inUse = cardIdInUse(await tx.customer.findUniqueOrThrow({ where: { stripeId: customer } }), subscription);
  const lasting = [{ expiresAt: null }, { expiresAt: { gt: addDays(await now(), EXPIRY_WARNING_DAYS) } }];
  const hasDefault = inUse && (await tx.card.count({ where: { stripeId: inUse, OR: lasting } }));
  const overdue = payableByNewCard(subscription, await findOpenInvoice(tx, subscription));
  if (hasDefault && !overdue) return "done";
  await makeDefault(billing, cardId);
  return payOverdueInvoice(billing, cardId);
}
