import type Stripe from "stripe";
import { idOf } from "../../state/records";
import type { Account } from "../account";
import { checkoutOf } from "../checkout/checkout-sessions";
import { ApiError, invalid } from "../errors";
import { payInvoice } from "../invoices/collect-invoice";
import { invoicePaidBy } from "../invoices/invoices";
import { confirmPaymentIntent } from "./attempt-payment";
import { methodToUse } from "./method-to-use";
import type { PaymentResult, Presence } from "./payment-intents";
import { setUpPaymentMethod } from "./payment-methods";
import { confirmSetupIntent } from "./setup-intents";

export type Intent = Stripe.PaymentIntent | Stripe.SetupIntent;

export function isConfirmable(intent: Intent): boolean {
  return intent.status.startsWith("requires_");
}

/** `shown` is as much of the intent as the caller's key may see. */
export function unexpectedState(intent: Intent, action: string, shown: object = intent): ApiError {
  return new ApiError(400, {
    type: "invalid_request_error",
    code: `${intent.object}_unexpected_state`,
    message: `This ${intent.object} cannot be ${action} because it has a status of ${intent.status}.`,
    [intent.object]: shown,
  });
}

export function refuseCheckoutIntent(account: Account, intent: Intent): void {
  if (!checkoutOf(account, intent.id)) return;
  throw invalid("A PaymentIntent that Checkout made cannot be confirmed or canceled. Expire its session instead.");
}

/** The method that a confirmation names, or else the one that the intent has. */
export function methodToConfirm(account: Account, intent: Intent, named: string | undefined): Stripe.PaymentMethod {
  const id = named ?? (intent.payment_method && idOf(intent.payment_method));
  if (id) return methodToUse(account, id, intent.customer);
  throw invalid(`This ${intent.object} cannot be confirmed because it has no payment method. Pass payment_method.`, {
    code: `${intent.object}_unexpected_state`,
  });
}

/** One confirmation, from the API or from a browser, with all that follows for an invoice and a saved method. */
export function advanceIntent(
  account: Account,
  intent: Intent,
  method: Stripe.PaymentMethod,
  presence: Presence,
  returnUrl?: string,
): PaymentResult {
  if (intent.object === "setup_intent") return confirmSetupIntent(account, intent, method, presence, returnUrl);
  refuseCheckoutIntent(account, intent);
  const invoice = invoicePaidBy(account, intent.id);
  const result = invoice
    ? payInvoice(account, invoice, method, presence, returnUrl)
    : confirmPaymentIntent(account, intent, method, presence, returnUrl);
  const customer = account.store.find("customer", intent.customer);
  if (!result.error && intent.setup_future_usage && customer) setUpPaymentMethod(account, method, customer.id);
  return result;
}
