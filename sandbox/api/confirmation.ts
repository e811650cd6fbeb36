import { z } from "zod";
import type { Account } from "../billing/account";
import { ApiError, invalid } from "../billing/errors";
import {
  advanceIntent,
  isConfirmable,
  methodToConfirm,
  refuseCheckoutIntent,
  unexpectedState,
  type Intent,
} from "../billing/payments/advance-intent";
import { refusalOfType } from "../billing/payments/attempt-payment";
import { boolean, hash, text } from "./params";

// How the API confirms a PaymentIntent or a SetupIntent.

export const confirmationFields = {
  payment_method: text(),
  // A mobile app returns through a scheme of its own.
  return_url: text().refine((value) => URL.canParse(value), {
    error: "Not a valid URL",
    params: { code: "url_invalid" },
  }),
  use_stripe_sdk: boolean,
};

export const automaticMethods = hash({ allow_redirects: z.enum(["always", "never"]) }).extend({
  enabled: boolean.refine((enabled) => enabled, "The sandbox simulates only true here."),
});

interface Confirmation {
  off_session?: boolean;
  payment_method?: string;
  return_url?: string;
  use_stripe_sdk?: boolean;
}

export function automaticMethodsFrom(given: z.output<typeof automaticMethods> | undefined): {
  allow_redirects: "always" | "never";
  enabled: true;
} {
  return { allow_redirects: given?.allow_redirects ?? "always", enabled: true };
}

/** Finishes a creation, which confirms the intent only when asked to. */
export function confirmIfAsked<Made extends Intent>(
  account: Account,
  intent: Made,
  { confirm, ...params }: Confirmation & { confirm?: boolean },
): Made | ApiError {
  if (confirm) return confirmThroughApi(account, intent, { ...params, payment_method: undefined });
  const param = (["off_session", "return_url"] as const).find((name) => params[name] !== undefined);
  if (param) throw invalid(`The parameter \`${param}\` can only be passed when \`confirm\` is true.`, { param });
  return intent;
}

/** A decline is returned and not thrown, so that the intent and its failed charge are kept. */
export function confirmThroughApi<Made extends Intent>(
  account: Account,
  intent: Made,
  params: Confirmation,
): Made | ApiError {
  refuseCheckoutIntent(account, intent);
  if (!isConfirmable(intent)) throw unexpectedState(intent, "confirmed");
  const method = methodToConfirm(account, intent, params.payment_method);
  const refusal = refusalOfType(intent.payment_method_types, method.type);
  if (refusal) throw refusal;
  if (intent.automatic_payment_methods?.allow_redirects === "always" && !params.return_url && !params.off_session) {
    throw invalid(
      "This intent accepts the payment methods enabled in your Dashboard, and some of those redirect the customer. " +
        "Provide a `return_url`, or set `automatic_payment_methods[allow_redirects]` to `never`.",
    );
  }

  const presence = params.off_session ? "unreachable" : "not_shown";
  const result = advanceIntent(
    account,
    intent,
    method,
    presence,
    params.use_stripe_sdk ? undefined : params.return_url,
  );
  const after = { ...intent, ...account.store.get(intent.object, intent.id) };
  if (result.status !== "failed") return after;
  return new ApiError(result.error.status, { ...result.error.details, payment_method: method, [intent.object]: after });
}
