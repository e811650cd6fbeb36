import type Stripe from "stripe";
import { DAY } from "../../state/clock";
import type { Account } from "../account";
import { checkAmountStep } from "../currencies";
import { invalid } from "../errors";
import { emit, publish, publishChange } from "../events";
import { newId } from "../ids";
import { cardBehind, type DisputeKind } from "../payments/test-cards";
import { BLANK_EVIDENCE } from "./evidence-fields";

const DAYS_TO_RESPOND = 8;
const FEE = 1500;
const REASON_CODES: Record<DisputeKind, string> = { fraudulent: "10.4", product_not_received: "13.1", inquiry: "10" };

export function disputesOf(account: Account, charge: string): Stripe.Dispute[] {
  return account.store.list("dispute", { where: { charge } });
}

export function isInquiry(dispute: Stripe.Dispute): boolean {
  return dispute.status.startsWith("warning_");
}

export function isClosed(dispute: Stripe.Dispute): boolean {
  return ["won", "lost", "warning_closed"].includes(dispute.status);
}

/** What a disputed test card or account does once its payment has succeeded. */
export function disputeTestPayment(account: Account, id: string): void {
  const intent = account.store.get("payment_intent", id);
  openDispute(account, intent, {
    kind: cardBehind(account.store.get("payment_method", intent.payment_method))?.dispute,
  });
}

export function openDispute(
  account: Account,
  intent: Stripe.PaymentIntent,
  { amount = intent.amount, kind = "fraudulent" }: { amount?: number; kind?: DisputeKind } = {},
): Stripe.Dispute {
  const charge = chargeToDispute(account, intent, amount);
  const card = charge.payment_method_details?.card;
  const inquiry = kind === "inquiry";
  const dispute: Stripe.Dispute = {
    id: newId("du"),
    object: "dispute",
    amount,
    balance_transactions: [],
    charge: charge.id,
    created: account.clock.now(),
    currency: charge.currency,
    enhanced_eligibility_types: [],
    evidence: BLANK_EVIDENCE,
    evidence_details: {
      due_by: null,
      enhanced_eligibility: {},
      has_evidence: false,
      past_due: false,
      submission_count: 0,
      submission_method: "not_submitted",
    },
    intended_submission_method: null,
    is_charge_refundable: inquiry,
    livemode: false,
    metadata: {},
    payment_intent: intent.id,
    reason: card ? (inquiry ? "fraudulent" : kind) : "debit_not_authorized",
    status: inquiry ? "warning_needs_response" : "needs_response",
  };
  if (card) {
    const [brand, case_type] = [card.brand ?? "unknown", inquiry ? "inquiry" : "chargeback"];
    const details = { brand, case_type, network: brand, network_reason_code: REASON_CODES[kind] };
    dispute.payment_method_details = { card: details, type: "card" };
    setDeadline(account, dispute);
  }
  if (!inquiry) moveFunds(account, dispute, "withdrawal");
  account.store.put({ ...charge, disputed: true });
  publish(account, "charge.dispute.created", dispute);
  if (!inquiry) emit(account, "charge.dispute.funds_withdrawn", dispute);
  // A bank debit that its holder takes back cannot be contested.
  if (!card) closeDispute(account, dispute, "lost");
  return dispute;
}

function chargeToDispute(account: Account, intent: Stripe.PaymentIntent, amount: number): Stripe.Charge {
  if (intent.status !== "succeeded") throw invalid("Only a payment that has succeeded can be disputed.");
  const charge = account.store.get("charge", intent.latest_charge);
  if (charge.payment_method_details?.crypto) throw invalid("A stablecoin payment cannot be disputed.");
  if (disputesOf(account, charge.id).some((earlier) => !isClosed(earlier) || earlier.status === "lost")) {
    throw invalid("This payment already has a dispute that is open or was lost.");
  }
  if (amount > charge.amount) throw invalid("A dispute cannot be for more than the payment.", { param: "amount" });
  checkAmountStep(amount, charge.currency, "amount");
  return charge;
}

/** Evidence is due in the last second of a UTC day. */
function setDeadline(account: Account, dispute: Stripe.Dispute): void {
  const overdue = (Math.floor(account.clock.now() / DAY) + DAYS_TO_RESPOND + 1) * DAY;
  dispute.evidence_details.due_by = overdue - 1;
  account.agenda.plan("miss_dispute_deadline", dispute.id, overdue);
}

export function missDeadline(account: Account, id: string): void {
  const dispute = account.store.get("dispute", id);
  dispute.evidence_details.past_due = true;
  closeDispute(account, dispute, "lost");
}

/** An inquiry took no money, so it closes in the same way whoever was right. */
export function closeDispute(account: Account, dispute: Stripe.Dispute, outcome: "won" | "lost"): void {
  checkNotClosed(dispute);
  account.agenda.clear(dispute.id);
  dispute.status = isInquiry(dispute) ? "warning_closed" : outcome;
  if (dispute.status === "won") {
    dispute.is_charge_refundable = true;
    moveFunds(account, dispute, "reversal");
    emit(account, "charge.dispute.funds_reinstated", dispute);
  }
  publish(account, "charge.dispute.closed", dispute);
}

export function checkNotClosed(dispute: Stripe.Dispute): void {
  if (isClosed(dispute)) throw invalid("This dispute is already closed.");
}

export function escalateInquiry(account: Account, dispute: Stripe.Dispute): void {
  dispute.status = "needs_response";
  dispute.is_charge_refundable = false;
  if (dispute.payment_method_details?.card) dispute.payment_method_details.card.case_type = "chargeback";
  setDeadline(account, dispute);
  moveFunds(account, dispute, "withdrawal");
  publishChange(account, "charge.dispute.updated", dispute);
  emit(account, "charge.dispute.funds_withdrawn", dispute);
}

/** The fee for receiving a dispute is kept even when the dispute is won. */
function moveFunds(account: Account, dispute: Stripe.Dispute, movement: "withdrawal" | "reversal"): void {
  const { currency } = dispute;
  const withdrawn = movement === "withdrawal";
  const [amount, fee] = withdrawn ? [-dispute.amount, FEE] : [dispute.amount, 0];
  const feeDetail = { amount: fee, application: null, currency, description: "Dispute fee", type: "stripe_fee" };
  dispute.balance_transactions.push({
    id: newId("txn"),
    object: "balance_transaction",
    amount,
    available_on: account.clock.now(),
    balance_type: "payments",
    created: account.clock.now(),
    currency,
    description: `Chargeback ${movement} for ${dispute.charge}`,
    exchange_rate: null,
    fee,
    fee_details: withdrawn ? [feeDetail] : [],
    net: amount - fee,
    reporting_category: withdrawn ? "dispute" : "dispute_reversal",
    source: dispute.id,
    status: "available",
    type: "adjustment",
  });
}
