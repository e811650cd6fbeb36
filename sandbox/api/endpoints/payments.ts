import type Stripe from "stripe";
import { z } from "zod";
import type { Account } from "../../billing/account";
import { invalid, lookUp } from "../../billing/errors";
import { mergeMetadata } from "../../billing/metadata";
import { createRefund } from "../../billing/payments/refunds";
import { endpoint, listEndpoint, retrieveEndpoint } from "../endpoint";
import { paging } from "../paging";
import { hash, integer, metadata, refuseBoth, text } from "../params";

function chargeToRefund(account: Account, params: { charge?: string; payment_intent?: string }): Stripe.Charge {
  refuseBoth(params, "charge", "payment_intent");
  if (params.charge) return lookUp(account, "charge", params.charge, "charge");
  if (!params.payment_intent) {
    throw invalid("One of the following params should be provided for this request: payment_intent or charge.");
  }
  const intent = lookUp(account, "payment_intent", params.payment_intent, "payment_intent");
  if (intent.status === "succeeded") return account.store.get("charge", intent.latest_charge);
  throw invalid(`This PaymentIntent (${intent.id}) does not have a successful charge to refund.`);
}

export const paymentEndpoints = [
  retrieveEndpoint("/v1/charges", "charge"),
  listEndpoint("/v1/charges", "charge", hash({ ...paging, customer: text(), payment_intent: text() })),

  endpoint(
    "POST /v1/refunds",
    "refund",
    hash({
      amount: integer(1),
      charge: text(),
      metadata,
      payment_intent: text(),
      reason: z.enum(["duplicate", "fraudulent", "requested_by_customer"]),
    }),
    (account, params) =>
      createRefund(account, chargeToRefund(account, params), {
        ...params,
        metadata: mergeMetadata({}, params.metadata),
      }),
  ),
  retrieveEndpoint("/v1/refunds", "refund"),
  listEndpoint("/v1/refunds", "refund", hash({ ...paging, charge: text(), payment_intent: text() })),
];
