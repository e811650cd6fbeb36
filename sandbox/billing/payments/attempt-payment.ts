import type Stripe from "stripe";
import { DAY } from "../../state/clock";
import type { Account } from "../account";
import { invalid, type ApiError } from "../errors";
import { publish } from "../events";
import { authenticate, nextAction } from "./authentication";
import { hasExpired } from "./card-expiry";
import { createCharge } from "./charges";
import { takesCurrency } from "./method-types";
import type { PaymentResult, Presence } from "./payment-intents";
import { networkAdvice } from "./payment-methods";
import { accountBehind } from "./test-accounts";
import { cardBehind, cardError, EXPIRED, NEEDS_AUTHENTICATION, type Decline } from "./test-cards";

export const DEBIT_DAYS = 4;

/** Whether an attempt would go through for now. A bank debit does, whatever the bank says later. */
export function wouldBeAccepted(
  account: Account,
  method: Stripe.PaymentMethod,
  currency: string,
  presence: Presence,
): boolean {
  return (
    takesCurrency(method.type, currency) &&
    !authenticate(account, method, presence).error &&
    !declineFor(account, method)
  );
}

function declineFor(account: Account, method: Stripe.PaymentMethod): Decline | undefined {
  const expiry = method.card && { month: method.card.exp_month, year: method.card.exp_year };
  return expiry && hasExpired(expiry, account.clock.now()) ? EXPIRED : cardBehind(method)?.decline;
}

export function refusalOfType(accepted: string[], type: string): ApiError | undefined {
  if (accepted.includes(type)) return undefined;
  return invalid(`A payment method of type ${type} cannot be used here. Use one of: ${accepted.join(", ")}.`, {
    code: "payment_intent_incompatible_payment_method",
    param: "payment_method",
  });
}

export function confirmPaymentIntent(
  account: Account,
  intent: Stripe.PaymentIntent,
  method: Stripe.PaymentMethod,
  presence: Presence,
  returnUrl?: string,
): PaymentResult {
  intent.payment_method = method.id;
  intent.last_payment_error = null;
  intent.next_action = null;
  const refusal = refusalOfType(intent.payment_method_types, method.type);
  if (refusal) return failPayment(account, intent, method, refusal);

  const authentication = authenticate(account, method, presence);
  if (authentication.status === "failed") return failPayment(account, intent, method, authentication.error);
  if (authentication.error && presence !== "unreachable") {
    intent.status = "requires_action";
    intent.next_action = nextAction(account, intent, returnUrl);
    publish(account, "payment_intent.requires_action", intent);
    return authentication;
  }

  const decline = authentication.error ? NEEDS_AUTHENTICATION : declineFor(account, method);
  const challenged = Boolean(cardBehind(method)?.authentication) && presence === "completed";
  const charge = createCharge(account, { intent, method, decline, challenged });
  intent.latest_charge = charge.id;
  if (decline) {
    return failPayment(account, intent, method, cardError(decline, { ...networkAdvice(decline), charge: charge.id }));
  }
  const bank = accountBehind(method);
  if (!bank) return completePayment(account, intent, method);

  intent.status = "processing";
  if (!bank.neverSettles) account.agenda.plan("settle_debit", intent.id, charge.created + DEBIT_DAYS * DAY);
  publish(account, "payment_intent.processing", intent);
  return { status: "processing" };
}

export function completePayment(
  account: Account,
  intent: Stripe.PaymentIntent,
  method: Stripe.PaymentMethod,
): PaymentResult {
  intent.status = "succeeded";
  intent.amount_received = intent.amount;
  publish(account, "payment_intent.succeeded", intent);
  if (cardBehind(method)?.dispute || accountBehind(method)?.disputed) {
    account.agenda.plan("dispute_payment", intent.id, account.clock.now());
  }
  return { status: "succeeded" };
}

export function failPayment(
  account: Account,
  intent: Stripe.PaymentIntent,
  method: Stripe.PaymentMethod,
  error: ApiError,
): PaymentResult {
  intent.status = "requires_payment_method";
  intent.payment_method = null;
  intent.last_payment_error = { ...error.details, payment_method: method };
  publish(account, "payment_intent.payment_failed", intent);
  return { status: "failed", error };
}
