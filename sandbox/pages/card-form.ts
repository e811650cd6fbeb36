import type { Context } from "hono";
import { html } from "hono/html";
import { z } from "zod";
import { transact, type Account } from "../billing/account";
import { ApiError } from "../billing/errors";
import { defaultExpiry, parseExpiry } from "../billing/payments/card-expiry";
import type { PaymentResult } from "../billing/payments/payment-intents";
import type { CardEntry, GivenCard } from "../billing/payments/payment-methods";
import { cardByNumber, cardError } from "../billing/payments/test-cards";
import { fact, page, type Markup, type Page } from "./layout";

const typedCard = z.object({
  number: z.string().catch(""),
  expiry: z.string().catch(""),
  cvc: z.string().catch(""),
  email: z.email().optional().catch(undefined),
  country: z.string().optional().catch(undefined),
  postalCode: z.string().trim().optional().catch(undefined),
  taxId: z.string().trim().optional().catch(undefined),
  save: z.literal("on").optional().catch(undefined),
  /** Set by the button that asks for the total with tax, without paying. */
  quote: z.string().optional().catch(undefined),
  challenge: z.enum(["not_shown", "completed", "failed"]).catch("not_shown"),
});

export type TypedCard = z.output<typeof typedCard>;

/** A form that came back, to be shown again as it was typed, with the reason if it was refused. */
export interface Refusal {
  typed: TypedCard;
  reason?: string;
}

export interface FormOptions {
  action: string;
  askForEmail?: boolean;
  /** Fields that follow the method's, and a button that follows the main one. */
  extra?: { fields: Markup; button: Markup | false };
  refusal?: Refusal;
}

const SUGGESTED_CARDS = [
  ["Succeeds", "4242 4242 4242 4242"],
  ["Declined", "4000 0000 0000 0002"],
  ["No funds", "4000 0000 0000 9995"],
  ["3-D Secure", "4000 0025 0000 3155"],
  ["Disputed", "4000 0000 0000 0259"],
  ["Saves, then fails", "4000 0000 0000 0341"],
] as const;

export function cardFields(account: Account, refusal?: Refusal): Markup {
  const { month, year } = defaultExpiry(account.clock.now());
  const typed: Partial<TypedCard> = refusal?.typed ?? { expiry: `${month} / ${String(year).slice(2)}`, cvc: "123" };
  return html`<label>
      Card number
      <input
        name="number"
        inputmode="numeric"
        autocomplete="off"
        required
        value="${typed.number}"
        ${refusal?.reason && html`autofocus aria-describedby="refusal"`}
      />
    </label>
    <div class="pair">
      <label
        >Expiry <input name="expiry" placeholder="MM / YY" autocomplete="off" required value="${typed.expiry}"
      /></label>
      <label>CVC <input name="cvc" inputmode="numeric" autocomplete="off" required value="${typed.cvc}" /></label>
    </div>`;
}

export function paymentForm(fields: Markup, { action, askForEmail, extra, refusal }: FormOptions): Markup {
  return html`<form method="post" class="stack">
    ${askForEmail && html`<label>Email <input name="email" type="email" required value="${refusal?.typed.email}" /></label>`}
    ${fields} ${extra?.fields} ${refusal?.reason && html`<p role="alert" id="refusal">${refusal.reason}</p>`}
    <button class="primary">${action}</button>
    ${extra?.button}
  </form>`;
}

export function cardForm(account: Account, options: FormOptions): Markup {
  return html`${paymentForm(cardFields(account, options.refusal), options)}
    <h3>Test cards</h3>
    <dl class="facts cards">${SUGGESTED_CARDS.map(([what, number]) => fact(what, html`<code>${number}</code>`))}</dl>`;
}

export async function readCardForm(c: Context): Promise<TypedCard> {
  return typedCard.parse(await c.req.parseBody());
}

export function checkTypedCard(account: Account, typed: Pick<TypedCard, "number" | "expiry" | "cvc">): GivenCard {
  const card = cardByNumber(typed.number);
  const expiry = parseExpiry(typed.expiry, account.clock.now());
  if (/^\d{3,4}$/.test(typed.cvc.trim())) return { card, expiry };
  throw cardError({ code: "invalid_cvc", message: "Your card's security code is invalid." });
}

export function cardEntry(account: Account, typed: TypedCard): CardEntry {
  return { ...checkTypedCard(account, typed), challenge: typed.challenge };
}

export function submitCard(
  account: Account,
  typed: TypedCard,
  pay: (entry: CardEntry) => PaymentResult,
): PaymentResult {
  return submitForm(account, () => pay(cardEntry(account, typed)));
}

/** A mistake in the form comes back like a decline. */
export function submitForm(account: Account, pay: () => PaymentResult): PaymentResult {
  try {
    return transact(account, pay);
  } catch (error) {
    if (error instanceof ApiError) return { status: "failed", error };
    throw error;
  }
}

export function carriedFields(typed: Partial<TypedCard>): Markup[] {
  const carried = ["number", "expiry", "cvc", "email", "country", "postalCode", "taxId", "save"] as const;
  return carried.map((name) => html`<input type="hidden" name="${name}" value="${typed[name]}" />`);
}

/** Stands in for the bank's page. It sends the same form again, with the answer. */
export function challengePage(c: Context, typed: Partial<TypedCard>): Page {
  return page(
    c,
    "3-D Secure",
    html`<form method="post" class="card narrow">
      <h1>3-D Secure</h1>
      <p>
        The bank wants to know that the card ending in ${typed.number?.replace(/\D/g, "").slice(-4)} is yours. Choose
        how the check ends.
      </p>
      ${carriedFields(typed)}
      <button class="primary" name="challenge" value="completed">Complete authentication</button>
      <button name="challenge" value="failed">Fail authentication</button>
    </form>`,
  );
}
