import { z } from "zod";
import { checkAmountStep, checkChargeable } from "../../billing/currencies";
import { invalid, lookUp } from "../../billing/errors";
import { invoicePaidBy } from "../../billing/invoices/invoices";
import { mergeMetadata } from "../../billing/metadata";
import { refuseCheckoutIntent, unexpectedState } from "../../billing/payments/advance-intent";
import { methodToUse } from "../../billing/payments/method-to-use";
import { eligibleTypes } from "../../billing/payments/method-types";
import { cancelPaymentIntent, createPaymentIntent } from "../../billing/payments/payment-intents";
import {
  automaticMethods,
  automaticMethodsFrom,
  confirmationFields,
  confirmIfAsked,
  confirmThroughApi,
} from "../confirmation";
import { endpoint, listEndpoint, retrieveEndpoint } from "../endpoint";
import { paging } from "../paging";
import { boolean, currency, hash, integer, text } from "../params";
import { allowedTypes, paymentFields } from "../payment-params";

const confirmation = { ...confirmationFields, off_session: boolean };

const creation = hash({
  ...confirmation,
  ...paymentFields,
  allowed_payment_method_types: allowedTypes,
  automatic_payment_methods: automaticMethods,
  confirm: boolean,
  customer: text(),
}).extend({ amount: integer(1), currency });

const cancellation = hash({
  cancellation_reason: z.enum(["abandoned", "duplicate", "fraudulent", "requested_by_customer"]),
});

export const paymentIntentEndpoints = [
  endpoint("POST /v1/payment_intents", "payment_intent", creation, (account, params) => {
    const { amount, currency, allowed_payment_method_types: allowed = null, setup_future_usage = null } = params;
    checkAmountStep(amount, currency, "amount");
    checkChargeable(amount, currency, "The amount", "amount");
    if (params.off_session && setup_future_usage) {
      throw invalid("A payment that is made off session cannot also set up its method for future use.", {
        param: "setup_future_usage",
      });
    }
    const customer = params.customer ? lookUp(account, "customer", params.customer, "customer").id : null;
    const automatic = automaticMethodsFrom(params.automatic_payment_methods);
    const withoutWallets = automatic.allow_redirects === "never" || Boolean(setup_future_usage);
    const intent = createPaymentIntent(account, {
      allowed_payment_method_types: allowed,
      amount,
      automatic_payment_methods: automatic,
      currency,
      customer,
      description: params.description ?? null,
      metadata: mergeMetadata({}, params.metadata),
      payment_method: params.payment_method ? methodToUse(account, params.payment_method, customer).id : null,
      payment_method_types: eligibleTypes({ amount, currency, withoutWallets, allowed }),
      receipt_email: params.receipt_email ?? null,
      setup_future_usage,
      statement_descriptor_suffix: params.statement_descriptor_suffix ?? null,
    });
    return confirmIfAsked(account, intent, params);
  }),

  endpoint("POST /v1/payment_intents/:id/confirm", "payment_intent", hash(confirmation), (account, params, id) =>
    confirmThroughApi(account, lookUp(account, "payment_intent", id), params),
  ),

  endpoint("POST /v1/payment_intents/:id/cancel", "payment_intent", cancellation, (account, params, id) => {
    const intent = lookUp(account, "payment_intent", id);
    refuseCheckoutIntent(account, intent);
    if (intent.status === "succeeded" || intent.status === "canceled") throw unexpectedState(intent, "canceled");
    if (invoicePaidBy(account, id)) throw invalid("An invoice's PaymentIntent cannot be canceled. Void the invoice.");
    cancelPaymentIntent(account, intent, params.cancellation_reason ?? null);
    return intent;
  }),

  retrieveEndpoint("/v1/payment_intents", "payment_intent"),
  listEndpoint("/v1/payment_intents", "payment_intent", hash({ ...paging, customer: text() })),
];
