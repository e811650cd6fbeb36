import type Stripe from "stripe";
import type { Account } from "../account";
import { invalid } from "../errors";
import { publish } from "../events";
import { newId, randomText } from "../ids";

export function createCustomer(
  account: Account,
  fields: Partial<Stripe.Customer>,
  customFields: Stripe.Customer.InvoiceSettings.CustomField[] | null = null,
): Stripe.Customer {
  const customer: Stripe.Customer = {
    id: newId("cus", 14),
    object: "customer",
    address: null,
    balance: 0,
    created: account.clock.now(),
    currency: null,
    customer_account: null,
    default_source: null,
    delinquent: false,
    description: null,
    discount: null,
    email: null,
    invoice_prefix: randomText(8).toUpperCase(),
    invoice_settings: {
      custom_fields: customFields,
      default_payment_method: null,
      footer: null,
      rendering_options: null,
    },
    livemode: false,
    metadata: {},
    name: null,
    next_invoice_sequence: 1,
    phone: null,
    preferred_locales: [],
    shipping: null,
    tax_exempt: "none",
    test_clock: null,
    ...fields,
  };
  publish(account, "customer.created", customer);
  return customer;
}

/** A live subscription ties a customer to its currency, and so does an open Checkout Session for one. */
export function checkCurrencyFits(account: Account, customer: string, currency: string): void {
  const clash = [
    ...account.store.list("subscription", { where: { customer } }).filter((subscription) => !subscription.ended_at),
    ...account.store
      .list("checkout.session", { where: { customer, status: "open" } })
      .filter(({ mode }) => mode === "subscription"),
  ].find((commitment) => commitment.currency !== currency);
  if (!clash) return;
  throw invalid(
    "You cannot combine currencies on a single customer. This customer has an active subscription, subscription " +
      `schedule, discount, quote, invoice item or active subscription mode checkout session with currency ${clash.currency}.`,
  );
}
