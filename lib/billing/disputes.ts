/** Stripe's dispute statuses, in the words that an admin reads. */
const STATUSES: Record<string, string> = {
  warning_needs_response: "Inquiry, to be answered",
  warning_under_review: "Inquiry, under review",
  warning_closed: "Inquiry, closed",
  needs_response: "Dispute, to be answered",
  under_review: "Dispute, under review",
  won: "Dispute won",
  lost: "Dispute lost",
  prevented: "Dispute prevented",
};

export const AWAITING_EVIDENCE = ["warning_needs_response", "needs_response", "appeal_needs_response"];

export function awaitsEvidence(status: string): boolean {
  return AWAITING_EVIDENCE.includes(status);
}

export function describeDispute(status: string): string {
  return STATUSES[status] ?? `Dispute, ${status.replaceAll("_", " ")}`;
}
