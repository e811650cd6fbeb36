import { z } from "zod";
import { loadStanding } from "@/lib/access/load-standing";
import type { Account } from "@/lib/accounts/actor";
import { findAccount } from "@/lib/accounts/find-account";
import { detailsSchema, loadDetails, saveDetails } from "@/lib/billing-details/save-details";
import type { PaymentOutcome } from "@/lib/billing/open-invoice";
import { attachCard, startAddingCard } from "@/lib/cards/add-card";
import { cardExpiry, cardName } from "@/lib/cards/describe-card";
import { listCards } from "@/lib/cards/list-cards";
import { removeCard } from "@/lib/cards/remove-card";
import { setDefaultCard } from "@/lib/cards/set-default-card";
import { settings } from "@/lib/config/settings";
import { clientAddress } from "@/lib/limits/client-address";
import { endpoint } from "../endpoint";
import { listOf } from "../shapes/common";
import { clientSecret, secretFor } from "../shapes/me";

const text = z.string().default("");

const customer = z
  .object({
    ...Object.fromEntries(Object.keys(detailsSchema.shape).map((name) => [name, text])),
    taxIds: z.array(z.object({ type: z.string(), value: z.string(), verification: z.string() })).default([]),
  })
  .meta({ id: "Customer" });

const paymentMethod = z
  .object({
    id: z.string(),
    name: z.string().describe("Such as “Visa ending in 4242”."),
    brand: z.string().describe("A card's brand, or the type of any other method."),
    last4: z.string().nullable(),
    expiry: z.string().nullable().describe("Such as “04/2031”."),
    isDefault: z.boolean(),
  })
  .meta({ id: "PaymentMethod" });

async function presentMethods(actor: Account): Promise<z.input<typeof paymentMethod>[]> {
  // The call may have given the account its Stripe customer.
  const cards = await listCards(await findAccount(actor.email), (await loadStanding(actor)).subscription);
  return cards.map((card) => ({ ...card, id: card.stripeId, name: cardName(card), expiry: cardExpiry(card) }));
}

const changed = z.object({ paymentMethod: paymentMethod.optional(), clientSecret });

async function presentChange(actor: Account, id: string, outcome: PaymentOutcome): Promise<z.input<typeof changed>> {
  return {
    paymentMethod: (await presentMethods(actor)).find((one) => one.id === id),
    clientSecret: await secretFor(actor, outcome),
  };
}

const TOKEN = "token must be the id of one of Stripe’s payment methods or tokens: pm_… or tok_….";

export const PAYMENT_METHODS = [
  endpoint({
    route: "GET /customer",
    summary: "Get your billing details",
    token: "required",
    answer: customer,
    handle: ({ actor }) => loadDetails(actor),
  }),
  endpoint({
    route: "PATCH /customer",
    summary: "Change some of your billing details",
    token: "required",
    body: detailsSchema.partial(),
    answer: customer,
    handle: ({ actor, body }) => saveDetails(actor, body).then(() => loadDetails(actor)),
  }),
  endpoint({
    route: "POST /setup-intents",
    summary: "Start saving a card with one of Stripe's SDKs",
    token: "required",
    answer: z.object({ clientSecret: z.string(), publishableKey: z.string() }),
    status: 201,
    handle: async ({ actor, headers }) => ({
      clientSecret: await startAddingCard(actor, clientAddress(headers)),
      publishableKey: settings().stripePublishableKey,
    }),
  }),
  endpoint({
    route: "GET /payment-methods",
    summary: "List your saved payment methods, the default first",
    token: "required",
    answer: listOf(paymentMethod),
    handle: async ({ actor }) => ({ data: await presentMethods(actor) }),
  }),
  endpoint({
    route: "POST /payment-methods",
    summary: "Save a payment method by its token. If a payment is overdue, it pays that",
    token: "required",
    body: z.object({ token: z.string(TOKEN).regex(/^(pm|tok)_\w{1,250}$/, TOKEN) }),
    answer: changed,
    status: 201,
    handle: ({ actor, body, headers }) =>
      attachCard(actor, body.token, clientAddress(headers)).then(({ cardId, outcome }) =>
        presentChange(actor, cardId, outcome),
      ),
  }),
  endpoint({
    route: "POST /payment-methods/{id}/default",
    summary: "Make a payment method the default. If a payment is overdue, it pays that",
    token: "required",
    answer: changed,
    handle: async ({ actor, params: { id } }) => presentChange(actor, id, await setDefaultCard(actor, id)),
  }),
  endpoint({
    route: "DELETE /payment-methods/{id}",
    summary: "Remove a payment method, and list those that are left",
    token: "required",
    answer: listOf(paymentMethod),
    handle: ({ actor, params }) =>
      removeCard(actor, params.id).then(async () => ({ data: await presentMethods(actor) })),
  }),
];
