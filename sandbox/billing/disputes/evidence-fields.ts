import type Stripe from "stripe";

export const TEXT_EVIDENCE = [
  "access_activity_log",
  "billing_address",
  "cancellation_policy_disclosure",
  "cancellation_rebuttal",
  "customer_email_address",
  "customer_name",
  "customer_purchase_ip",
  "duplicate_charge_explanation",
  "duplicate_charge_id",
  "product_description",
  "refund_policy_disclosure",
  "refund_refusal_explanation",
  "service_date",
  "shipping_address",
  "shipping_carrier",
  "shipping_date",
  "shipping_tracking_number",
  "uncategorized_text",
] as const;

export type TextEvidence = (typeof TEXT_EVIDENCE)[number];

export function forEachTextField<Value>(value: Value): Record<TextEvidence, Value> {
  return Object.fromEntries(TEXT_EVIDENCE.map((field) => [field, value])) as Record<TextEvidence, Value>;
}

/** The fields that are not text hold uploaded files, which the sandbox does not have. */
export const BLANK_EVIDENCE: Stripe.Dispute.Evidence = {
  ...forEachTextField(null),
  appeal: null,
  cancellation_policy: null,
  customer_communication: null,
  customer_signature: null,
  duplicate_charge_documentation: null,
  enhanced_evidence: {},
  receipt: null,
  refund_policy: null,
  service_documentation: null,
  shipping_documentation: null,
  uncategorized_file: null,
};
