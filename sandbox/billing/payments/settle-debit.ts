import type { Account } from "../account";
import { checkoutOf } from "../checkout/checkout-sessions";
import { publish } from "../events";
import { settleInvoice } from "../invoices/collect-invoice";
import { invoicePaidBy } from "../invoices/invoices";
import { completePayment, failPayment } from "./attempt-payment";
import { settleCharge } from "./charges";
import { accountBehind } from "./test-accounts";
import { cardError } from "./test-cards";

/** The bank's answer to a debit, which reaches the charge, the intent, and then what the intent was paying for. */
export function settleDebit(account: Account, id: string): void {
  const intent = account.store.get("payment_intent", id);
  const method = account.store.get("payment_method", intent.payment_method);
  const failure = accountBehind(method)?.failure;
  const charge = settleCharge(account, account.store.get("charge", intent.latest_charge), failure);
  const result = failure
    ? failPayment(account, intent, method, cardError(failure, { charge: charge.id }))
    : completePayment(account, intent, method);

  const invoice = invoicePaidBy(account, id);
  if (invoice) settleInvoice(account, invoice, result);
  const session = checkoutOf(account, id);
  if (!session) return;
  if (failure) publish(account, "checkout.session.async_payment_failed", session);
  else publish(account, "checkout.session.async_payment_succeeded", { ...session, payment_status: "paid" });
}
