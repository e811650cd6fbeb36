import type Stripe from "stripe";
import type { Money } from "../money/currencies";
import { formatMoney } from "../money/format-money";

/** A coupon's terms. `months` is set when the duration is "repeating". */
export type Discount = { couponId: string; duration: string; months: number | null } & (
  { percentOff: number; amountOff: null } | { percentOff: null; amountOff: Money }
);

export function discountOf({
  id,
  duration,
  duration_in_months,
  percent_off,
  amount_off,
  currency,
}: Stripe.Coupon): Discount {
  const span = { couponId: id, duration, months: duration_in_months };
  return amount_off && currency
    ? { ...span, percentOff: null, amountOff: { amount: amount_off, currency } }
    : { ...span, percentOff: percent_off ?? 0, amountOff: null };
}

/** For the pricing table. What is charged is always Stripe's own figure. */
export function discounted(amount: number, { percentOff, amountOff }: Discount): number {
  // In hundredths of a percent, the finest that Stripe takes, so that the product is an exact integer.
  return Math.max(
    0,
    amount - (amountOff ? amountOff.amount : Math.round((amount * Math.round(percentOff * 100)) / 10_000)),
  );
}

function discountSize({ percentOff, amountOff }: Discount, locale: string): string {
  return `${amountOff ? formatMoney(amountOff, locale, { short: true }) : `${percentOff.toLocaleString(locale)}%`} off`;
}

/** "20% off for 3 months". */
export function describeDiscount(discount: Discount, locale: string): string {
  const { duration, months } = discount;
  const span =
    duration === "repeating"
      ? `for ${months === 1 ? "a month" : `${months} months`}`
      : `${duration === "once" ? "one" : "every"} payment`;
  return `${discountSize(discount, locale)} ${span}`;
}

const RETENTION = "bursar_retention_";

export function retentionCouponId(percent: number): string {
  return `${RETENTION}${percent}`;
}

export function isRetentionCoupon(couponId: string | undefined): boolean {
  return couponId?.startsWith(RETENTION) ?? false;
}
