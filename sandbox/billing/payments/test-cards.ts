import { createHash } from "node:crypto";
import type Stripe from "stripe";
import { ApiError, type ErrorDetails } from "../errors";

export type Decline = Pick<ErrorDetails, "code" | "decline_code" | "message" | "param">;

export type DisputeKind = "fraudulent" | "product_not_received" | "inquiry";

export interface TestCard {
  number: string;
  /** Stands for the card in API calls. */
  token?: string;
  brand?: "mastercard" | "amex" | "discover";
  decline?: Decline;
  /** A declining card that can be saved all the same. */
  savable?: true;
  authentication?: "until_set_up" | "always";
  refund?: "pending_then_succeeds" | "succeeds_then_fails";
  dispute?: DisputeKind;
  fraudWarning?: true;
}

function declined(decline_code: string, message = "Your card was declined."): Decline {
  return { code: "card_declined", decline_code, message };
}

function rejected(code: NonNullable<Decline["code"]>, message: string, param?: string): Decline {
  return { code, decline_code: code, message, param };
}

const GENERIC = declined("generic_decline");
const NO_FUNDS = declined("insufficient_funds", "Your card has insufficient funds.");
const TOO_FREQUENT = declined(
  "card_velocity_exceeded",
  "Your card was declined for making repeated attempts too frequently or exceeding its amount limit.",
);
export const EXPIRED = rejected("expired_card", "Your card has expired.", "exp_month");
export const NEEDS_AUTHENTICATION = rejected(
  "authentication_required",
  "Your card was declined. This transaction requires authentication.",
);
const WRONG_CVC = rejected("incorrect_cvc", "Your card's security code is incorrect.", "cvc");
const GLITCH = rejected("processing_error", "An error occurred while processing your card. Try again in a little bit.");
const NOT_A_TEST_CARD = declined(
  "test_mode_live_card",
  "Your card was declined. Your request was in test mode, but used a non test card.",
);

const TEST_CARDS: TestCard[] = [
  { number: "4242424242424242", token: "pm_card_visa" },
  { number: "5555555555554444", token: "pm_card_mastercard", brand: "mastercard" },
  { number: "378282246310005", token: "pm_card_amex", brand: "amex" },
  { number: "6011111111111117", token: "pm_card_discover", brand: "discover" },
  { number: "4000000000000002", token: "pm_card_chargeDeclined", decline: GENERIC },
  { number: "4000000000009995", token: "pm_card_chargeDeclinedInsufficientFunds", decline: NO_FUNDS },
  { number: "4000000000009987", token: "pm_card_chargeDeclinedLostCard", decline: declined("lost_card") },
  { number: "4000000000009979", token: "pm_card_chargeDeclinedStolenCard", decline: declined("stolen_card") },
  { number: "4000000000006975", token: "pm_card_visa_chargeDeclinedVelocityLimitExceeded", decline: TOO_FREQUENT },
  { number: "4000000000000069", token: "pm_card_chargeDeclinedExpiredCard", decline: EXPIRED },
  { number: "4000000000000127", token: "pm_card_chargeDeclinedIncorrectCvc", decline: WRONG_CVC },
  { number: "4000000000000119", token: "pm_card_chargeDeclinedProcessingError", decline: GLITCH },
  { number: "4100000000000019", token: "pm_card_radarBlock", decline: declined("fraudulent") },
  { number: "4000000000000341", token: "pm_card_chargeCustomerFail", decline: GENERIC, savable: true },
  { number: "4000002500003155", token: "pm_card_authenticationRequiredOnSetup", authentication: "until_set_up" },
  { number: "4000002760003184", token: "pm_card_authenticationRequired", authentication: "always" },
  { number: "4000000000003220", token: "pm_card_threeDSecure2Required", authentication: "until_set_up" },
  {
    number: "4000008400001629",
    token: "pm_card_threeDSecureRequiredChargeDeclined",
    authentication: "until_set_up",
    decline: GENERIC,
    savable: true,
  },
  {
    number: "4000008260003178",
    token: "pm_card_authenticationRequiredChargeDeclinedInsufficientFunds",
    authentication: "until_set_up",
    decline: NO_FUNDS,
    savable: true,
  },
  { number: "4000000000007726", token: "pm_card_pendingRefund", refund: "pending_then_succeeds" },
  { number: "4000000000005126", token: "pm_card_refundFail", refund: "succeeds_then_fails" },
  { number: "4000000000000259", token: "pm_card_createDispute", dispute: "fraudulent" },
  { number: "4000000000002685", token: "pm_card_createDisputeProductNotReceived", dispute: "product_not_received" },
  { number: "4000000000001976", token: "pm_card_createDisputeInquiry", dispute: "inquiry" },
  { number: "4000000000005423", token: "pm_card_createIssuerFraudRecord", fraudWarning: true },
];

const BY_FINGERPRINT = new Map(TEST_CARDS.map((card) => [fingerprintOf(card), card]));

export function cardError(decline: Decline, more: Partial<ErrorDetails> = {}): ApiError {
  return new ApiError(402, { type: "card_error", ...decline, ...more });
}

export function fingerprintOf({ number }: { number: string }): string {
  return createHash("sha256").update(number).digest("hex").slice(0, 16);
}

/** Undefined for a method that is not a card. */
export function cardBehind(method: Stripe.PaymentMethod): TestCard | undefined {
  return BY_FINGERPRINT.get(method.card?.fingerprint ?? "");
}

/** Stripe also spells its declining tokens with the brand, as in `pm_card_visa_chargeDeclined`. */
export function cardByToken(token: string): TestCard | undefined {
  const unbranded = token.replace("pm_card_visa_", "pm_card_");
  const card = TEST_CARDS.find((candidate) => candidate.token === token || candidate.token === unbranded);
  return card && refuseFraudWarning(card);
}

/** Each `pm_card_` token has a twin of the older kind, as `tok_visa` is of `pm_card_visa`. */
export function cardByLegacyToken(token: string): TestCard | undefined {
  return token.startsWith("tok_") ? cardByToken(token.replace("tok_", "pm_card_")) : undefined;
}

export function cardByNumber(typed: string): TestCard {
  const number = typed.replace(/[\s-]/g, "");
  const card = TEST_CARDS.find((candidate) => candidate.number === number);
  if (card) return refuseFraudWarning(card);
  if (/^\d{13,19}$/.test(number) && passesLuhn(number)) throw cardError(NOT_A_TEST_CARD);
  throw cardError({ code: "incorrect_number", message: "Your card number is incorrect.", param: "number" });
}

function refuseFraudWarning(card: TestCard): TestCard {
  if (!card.fraudWarning) return card;
  const message =
    "The sandbox does not simulate early fraud warnings, which is what this card is for. Use another test card.";
  throw new ApiError(400, { type: "invalid_request_error", message });
}

function passesLuhn(number: string): boolean {
  const digits = [...number].reverse().map((digit, place) => Number(digit) * (place % 2 ? 2 : 1));
  return digits.reduce((sum, digit) => sum + (digit > 9 ? digit - 9 : digit), 0) % 10 === 0;
}
