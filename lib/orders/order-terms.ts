import type Stripe from "stripe";
import { z } from "zod";
import type { Order } from "../db/generated/client";

/**
 * What was bought. It travels in the PaymentIntent's metadata, so Stripe holds the whole order: one that nobody tried to
 * pay leaves no row, and the sync can make any other from Stripe alone.
 */
export type OrderTerms = Pick<
  Order,
  "productId" | "name" | "unitAmount" | "unitCredits" | "quantity" | "gift" | "requestKey"
> & { taxed: boolean };

export function toMetadata(terms: OrderTerms, siteMarker: string): Record<string, string> {
  return {
    bursar_site: siteMarker,
    bursar_product: terms.productId,
    bursar_name: terms.name,
    bursar_unit_amount: String(terms.unitAmount),
    bursar_quantity: String(terms.quantity),
    ...(terms.unitCredits && { bursar_credits: String(terms.unitCredits) }),
    ...(terms.gift && { bursar_gift: "true" }),
    ...(terms.taxed && { bursar_taxed: "true" }),
    ...(terms.requestKey && { bursar_request: terms.requestKey }),
  };
}

const count = z
  .string()
  .regex(/^[1-9]\d{0,7}$/)
  .transform(Number);

const schema = z.object({
  bursar_product: z.uuid(),
  bursar_name: z.string(),
  bursar_unit_amount: count,
  bursar_quantity: count,
  bursar_credits: count.optional(),
});

/** Null for a payment that is not an order of this site. */
export function fromMetadata(metadata: Stripe.Metadata, siteMarker: string): OrderTerms | null {
  const { data } = schema.safeParse(metadata);
  if (!data || metadata.bursar_site !== siteMarker) return null;
  return {
    productId: data.bursar_product,
    name: data.bursar_name,
    unitAmount: data.bursar_unit_amount,
    quantity: data.bursar_quantity,
    unitCredits: data.bursar_credits ?? null,
    gift: metadata.bursar_gift === "true",
    taxed: metadata.bursar_taxed === "true",
    requestKey: metadata.bursar_request ?? null,
  };
}

/** "Git without fear", "Git without fear (gift)" or "3 × 100 credits". */
export function describeOrder({ name, quantity, gift }: Pick<Order, "name" | "quantity" | "gift">): string {
  if (quantity > 1) return `${quantity} × ${name}`;
  return gift ? `${name} (gift)` : name;
}
