import { lookUp } from "../../billing/errors";
import { mergeMetadata } from "../../billing/metadata";
import { methodToUse } from "../../billing/payments/method-to-use";
import { createSetupIntent } from "../../billing/payments/setup-intents";
import {
  automaticMethods,
  automaticMethodsFrom,
  confirmationFields,
  confirmIfAsked,
  confirmThroughApi,
} from "../confirmation";
import { endpoint, listEndpoint, retrieveEndpoint } from "../endpoint";
import { paging } from "../paging";
import { boolean, hash, list, metadata, only, text } from "../params";

const creation = hash({
  ...confirmationFields,
  allowed_payment_method_types: list(only("card")),
  automatic_payment_methods: automaticMethods,
  confirm: boolean,
  metadata,
  usage: only("off_session"),
}).extend({ customer: text() });

export const setupIntentEndpoints = [
  endpoint("POST /v1/setup_intents", "setup_intent", creation, (account, params) => {
    const customer = lookUp(account, "customer", params.customer, "customer").id;
    const intent = createSetupIntent(account, {
      allowed_payment_method_types: params.allowed_payment_method_types ?? null,
      automatic_payment_methods: automaticMethodsFrom(params.automatic_payment_methods),
      customer,
      metadata: mergeMetadata({}, params.metadata),
      payment_method: params.payment_method ? methodToUse(account, params.payment_method, customer).id : null,
    });
    return confirmIfAsked(account, intent, params);
  }),
  endpoint("POST /v1/setup_intents/:id/confirm", "setup_intent", hash(confirmationFields), (account, params, id) =>
    confirmThroughApi(account, lookUp(account, "setup_intent", id), params),
  ),
  retrieveEndpoint("/v1/setup_intents", "setup_intent"),
  listEndpoint("/v1/setup_intents", "setup_intent", hash({ ...paging, customer: text() })),
];
