import type Stripe from "stripe";
import type { Account } from "../account";
import { invalid } from "../errors";
import { publishChange } from "../events";
import { mergeMetadata, type MetadataChange } from "../metadata";
import { checkNotClosed, closeDispute, escalateInquiry, isInquiry } from "./disputes";
import { TEXT_EVIDENCE, type TextEvidence } from "./evidence-fields";

interface DisputeChange {
  evidence?: Partial<Record<TextEvidence, string | null>>;
  metadata?: MetadataChange;
  submit?: boolean;
}

/** Evidence goes to the bank at once unless `submit` is false, and only once. */
export function updateDispute(account: Account, dispute: Stripe.Dispute, change: DisputeChange): void {
  const { evidence, submit = Boolean(evidence) } = change;
  dispute.metadata = mergeMetadata(dispute.metadata, change.metadata);
  if (evidence || submit) {
    checkNotClosed(dispute);
    if (dispute.status.endsWith("under_review")) throw invalid("The evidence for this dispute was already submitted.");
    dispute.evidence = { ...dispute.evidence, ...evidence };
    dispute.evidence_details.has_evidence = TEXT_EVIDENCE.some((field) => dispute.evidence[field]);
  }
  if (submit) {
    dispute.status = isInquiry(dispute) ? "warning_under_review" : "under_review";
    dispute.evidence_details.submission_count += 1;
    dispute.evidence_details.submission_method = "manual";
    account.agenda.clear(dispute.id);
    account.agenda.plan("review_dispute", dispute.id, account.clock.now());
  }
  publishChange(account, "charge.dispute.updated", dispute);
}

/** Stripe's test words decide a dispute just after the answer to the update. Other evidence stays under review. */
export function reviewDispute(account: Account, id: string): void {
  const dispute = account.store.get("dispute", id);
  const word = dispute.evidence.uncategorized_text;
  if (word === "winning_evidence") closeDispute(account, dispute, "won");
  if (word === "losing_evidence") closeDispute(account, dispute, "lost");
  if (word === "escalate_inquiry_evidence" && isInquiry(dispute)) escalateInquiry(account, dispute);
}
