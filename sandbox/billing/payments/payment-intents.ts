import type Stripe from "stripe";
import type { Account } from "../account";
import type { ApiError } from "../errors";
import { publish } from "../events";
import { newId } from "../ids";
import { settleCharge } from "./charges";
import { eligibleTypes } from "./method-types";
import type { Challenge } from "./payment-methods";

/**
 * A holder who is `away` is spared 3-D Secure on a card that was set up. So is one who is `unreachable`, but where
 * an invoice would wait for them, their payment is declined. One who is `on_session` is at the site, which has yet to
 * show the challenge. Any other is on Stripe's own form and has come some way through it.
 */
export type Presence = "away" | "unreachable" | "on_session" | Challenge;

export type PaymentResult =
  | { status: "succeeded" | "processing"; error?: undefined }
  | { status: "requires_action"; error: ApiError }
  | { status: "failed"; error: ApiError };

type IntentTerms = Pick<Stripe.PaymentIntent, "amount" | "currency" | "customer"> & Partial<Stripe.PaymentIntent>;

export function createPaymentIntent(account: Account, terms: IntentTerms): Stripe.PaymentIntent {
  const id = newId("pi");
  const intent: Stripe.PaymentIntent = {
    id,
    object: "payment_intent",
    allowed_payment_method_types: null,
    amount_capturable: 0,
    amount_details: { tip: {} },
    amount_received: 0,
    application: null,
    application_fee_amount: null,
    automatic_payment_methods: null,
    canceled_at: null,
    cancellation_reason: null,
    capture_method: "automatic",
    client_secret: newId(`${id}_secret`),
    confirmation_method: "automatic",
    created: account.clock.now(),
    customer_account: null,
    description: null,
    excluded_payment_method_types: null,
    last_payment_error: null,
    latest_charge: null,
    livemode: false,
    managed_payments: null,
    metadata: {},
    next_action: null,
    on_behalf_of: null,
    payment_method: null,
    payment_method_configuration_details: null,
    payment_method_options: {
      card: { installments: null, mandate_options: null, network: null, request_three_d_secure: "automatic" },
    },
    payment_method_types: eligibleTypes({ ...terms, withoutWallets: true }),
    payment_record: null,
    processing: null,
    receipt_email: null,
    review: null,
    setup_future_usage: null,
    shipping: null,
    source: null,
    statement_descriptor: null,
    statement_descriptor_suffix: null,
    status: terms.payment_method ? "requires_confirmation" : "requires_payment_method",
    transfer_data: null,
    transfer_group: null,
    ...terms,
  };
  publish(account, "payment_intent.created", intent);
  return intent;
}

export function cancelPaymentIntent(
  account: Account,
  intent: Stripe.PaymentIntent,
  reason: Stripe.PaymentIntent.CancellationReason | null,
): void {
  if (intent.status === "processing") {
    account.agenda.clear(intent.id);
    settleCharge(account, account.store.get("charge", intent.latest_charge), { message: "The payment was canceled." });
  }
  intent.status = "canceled";
  intent.canceled_at = account.clock.now();
  intent.cancellation_reason = reason;
  intent.next_action = null;
  publish(account, "payment_intent.canceled", intent);
}
