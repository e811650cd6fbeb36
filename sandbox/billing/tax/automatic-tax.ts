import type Stripe from "stripe";
import type { Reference } from "../../state/records";
import type { Account } from "../account";
import { roundAmount } from "../currencies";
import { invalid } from "../errors";
import { EMPTY_ADDRESS } from "../payments/payment-methods";
import { taxIdsOf } from "./tax-ids";

type LineTax = Stripe.InvoiceLineItem.Tax;

/** Where the sandbox's business is registered: the percentage, and the tax ID that reverses the charge. */
const REGISTRATIONS: Record<string, { percent: number; reversedBy: Stripe.TaxId.Type }> = {
  DE: { percent: 19, reversedBy: "eu_vat" },
  FR: { percent: 20, reversedBy: "eu_vat" },
  GB: { percent: 20, reversedBy: "gb_vat" },
};
const RATE_PREFIX = "txr_sandbox";

export type TaxTreatment = Pick<LineTax, "tax_rate_details" | "taxability_reason">;

export function taxSettings({ db }: Account): Stripe.Tax.Settings {
  const active = db.setting("taxStatus") === "active";
  return {
    object: "tax.settings",
    defaults: { provider: "stripe", tax_behavior: "exclusive", tax_code: "txcd_10000000" },
    head_office: active ? { address: { ...EMPTY_ADDRESS, country: "US", postal_code: "97201", state: "OR" } } : null,
    livemode: false,
    status: active ? "active" : "pending",
    status_details: active ? { active: {} } : { pending: { missing_fields: ["head_office"] } },
  };
}

/** A country is enough, except where tax depends on the place within it. */
export function isTaxLocation(address: Stripe.Address | null | undefined): boolean {
  if (address?.country === "US") return /^\d{5}(-\d{4})?$/.test(address.postal_code ?? "");
  if (address?.country === "CA") return Boolean(address.postal_code ?? address.state);
  return Boolean(address?.country);
}

export function checkTaxLocation(address: Stripe.Address | null | undefined, param?: string): void {
  if (isTaxLocation(address)) return;
  throw invalid(
    "The customer's location isn't recognized. Tax needs a country, and a postal code in the United States and Canada.",
    { code: "customer_tax_location_invalid", param },
  );
}

export function checkTaxActive(account: Account): void {
  if (account.db.setting("taxStatus") === "active") return;
  throw invalid("Stripe Tax has not been activated on your account.", { code: "stripe_tax_inactive" });
}

export function checkTaxable(account: Account, customer: Reference): void {
  checkTaxActive(account);
  checkTaxLocation(account.store.get("customer", customer).address);
}

export function automaticTax(
  enabled: boolean,
): Stripe.Subscription.AutomaticTax & { liability: { type: "self" } | null } {
  return { disabled_reason: null, enabled, liability: enabled ? { type: "self" } : null };
}

/** Undefined when the customer cannot be located. As on Stripe, a tax ID counts whether or not it was verified. */
export function taxTreatmentOf(account: Account, customer: Stripe.Customer): TaxTreatment | undefined {
  const country = customer.address?.country;
  if (!country || !isTaxLocation(customer.address)) return undefined;
  const registration = REGISTRATIONS[country];
  const reversed = taxIdsOf(account, customer.id).some(({ type }) => type === registration?.reversedBy);
  return {
    tax_rate_details: { tax_rate: RATE_PREFIX + country },
    taxability_reason: reversed ? "reverse_charge" : registration ? "standard_rated" : "not_collecting",
  };
}

export function taxOn(
  price: number,
  currency: string,
  { tax_rate_details, taxability_reason }: TaxTreatment,
  behavior: "exclusive" | "inclusive" = "exclusive",
): LineTax {
  const taxable = taxability_reason === "standard_rated" ? price : 0;
  const percent = REGISTRATIONS[tax_rate_details?.tax_rate.slice(RATE_PREFIX.length) ?? ""]?.percent ?? 0;
  const included = behavior === "inclusive";
  const amount = roundAmount((taxable * percent) / (included ? 100 + percent : 100), currency);
  return {
    amount,
    tax_behavior: behavior,
    tax_rate_details,
    taxability_reason,
    taxable_amount: included ? taxable - amount : taxable,
    type: "tax_rate_details",
  };
}
