import type Stripe from "stripe";
import type { Account } from "../account";
import type { PaymentResult, Presence } from "./payment-intents";
import { cardBehind, cardError } from "./test-cards";

/** How far 3-D Secure, or the approval in a wallet, lets an attempt go. */
export function authenticate(account: Account, method: Stripe.PaymentMethod, presence: Presence): PaymentResult {
  const authentication = method.crypto ? "always" : cardBehind(method)?.authentication;
  const away = presence === "away" || presence === "unreachable";
  const setUp = away && authentication === "until_set_up" && account.store.find("authenticated_card", method);
  if (!authentication || setUp || presence === "completed") return { status: "succeeded" };
  if (presence === "failed") {
    const message = method.crypto
      ? "The payment was rejected in the wallet. Try again, or choose a different payment method."
      : "We are unable to authenticate your payment method. Please choose a different payment method and try again.";
    const error = cardError(
      { code: "payment_intent_authentication_failure", message },
      { type: "invalid_request_error" },
    );
    return { status: "failed", error };
  }
  const message = "This payment requires additional user action before it can be completed successfully.";
  return { status: "requires_action", error: cardError({ code: "invoice_payment_intent_requires_action", message }) };
}

/** With a `return_url` the holder is sent to the bank's page. Without one, Stripe.js shows the challenge. */
export function nextAction(
  account: Account,
  intent: { client_secret: string | null },
  returnUrl: string | undefined,
): Pick<Stripe.SetupIntent.NextAction, "type" | "redirect_to_url" | "use_stripe_sdk"> {
  if (!returnUrl) return { type: "use_stripe_sdk", use_stripe_sdk: {} };
  const url = `${account.url}/authenticate/${intent.client_secret}`;
  return { type: "redirect_to_url", redirect_to_url: { return_url: returnUrl, url } };
}
