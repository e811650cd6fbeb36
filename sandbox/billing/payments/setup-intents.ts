import type Stripe from "stripe";
import { idOf } from "../../state/records";
import type { Account } from "../account";
import { ApiError, lookUp } from "../errors";
import { publish } from "../events";
import { newId } from "../ids";
import { authenticate, nextAction } from "./authentication";
import type { PaymentResult, Presence } from "./payment-intents";
import { refusalToSave, setUpPaymentMethod } from "./payment-methods";

type SetupTerms = Pick<
  Stripe.SetupIntent,
  "allowed_payment_method_types" | "automatic_payment_methods" | "customer" | "metadata" | "payment_method"
>;

export function createSetupIntent(account: Account, terms: SetupTerms): Stripe.SetupIntent {
  const id = newId("seti");
  const intent: Stripe.SetupIntent = {
    id,
    object: "setup_intent",
    ...terms,
    application: null,
    cancellation_reason: null,
    client_secret: newId(`${id}_secret`),
    created: account.clock.now(),
    description: null,
    excluded_payment_method_types: null,
    flow_directions: null,
    last_setup_error: null,
    latest_attempt: null,
    livemode: false,
    mandate: null,
    next_action: null,
    on_behalf_of: null,
    payment_method_configuration_details: null,
    payment_method_options: { card: { mandate_options: null, network: null, request_three_d_secure: "automatic" } },
    payment_method_types: ["card"],
    single_use_mandate: null,
    status: terms.payment_method ? "requires_confirmation" : "requires_payment_method",
    usage: "off_session",
  };
  publish(account, "setup_intent.created", intent);
  return intent;
}

/** With nothing to pay today, the card only has to be fit for saving. */
export function checkCard(account: Account, method: Stripe.PaymentMethod, presence: Presence): PaymentResult {
  const error = refusalToSave(method);
  return error ? { status: "failed", error } : authenticate(account, method, presence);
}

export function confirmSetupIntent(
  account: Account,
  intent: Stripe.SetupIntent,
  method: Stripe.PaymentMethod,
  presence: Presence,
  returnUrl?: string,
): PaymentResult {
  const customer = lookUp(account, "customer", idOf(intent.customer ?? ""), "customer");
  const result = checkCard(account, method, presence);
  intent.payment_method = method.id;
  intent.last_setup_error = null;
  intent.next_action = null;

  if (!result.error) {
    setUpPaymentMethod(account, method, customer.id);
    intent.status = "succeeded";
    publish(account, "setup_intent.succeeded", intent);
  } else if (result.status === "requires_action") {
    intent.status = "requires_action";
    intent.next_action = nextAction(account, intent, returnUrl);
    publish(account, "setup_intent.requires_action", intent);
  } else {
    if (result.error.details.code === "payment_intent_authentication_failure") {
      result.error = new ApiError(402, { ...result.error.details, code: "setup_intent_authentication_failure" });
    }
    intent.status = "requires_payment_method";
    intent.payment_method = null;
    intent.last_setup_error = { ...result.error.details, payment_method: method };
    publish(account, "setup_intent.setup_failed", intent);
  }
  return result;
}
