import { z } from "zod";
import type { Account } from "../accounts/actor";
import { BursarError, fieldError, parseInput } from "../bursar-error";
import type { Product } from "../db/generated/client";
import { MAXIMUM_AMOUNT } from "../money/currencies";
import { findProductOnSale } from "../products/list-products";
import { loadSite } from "../site/site";
import { digestOf } from "../stripe/write-once";
import { describeOrder, toMetadata, type OrderTerms } from "./order-terms";

export const MAX_QUANTITY = 100;

const QUANTITY = `The quantity must be a whole number from 1 to ${MAX_QUANTITY}.`;

export const purchaseSchema = z.object({
  productId: z.string("productId must be the id of a product."),
  quantity: z.int(QUANTITY).min(1, QUANTITY).max(MAX_QUANTITY, QUANTITY).default(1),
  gift: z
    .boolean("gift must be true or false.")
    .default(false)
    .describe("Yields a code. More than one is always a gift."),
  revision: z
    .int("revision must be the product’s revision.")
    .optional()
    .describe("The product's revision as the buyer saw it. If its price has changed since, nothing is charged."),
});

export type Purchase = { product: Product; terms: OrderTerms; amount: number; paymentParams: PaymentParams };

/** What Stripe is told of a purchase, the same through Checkout as with a saved card. */
type PaymentParams = {
  description: string;
  statement_descriptor_suffix: string | undefined;
  receipt_email: string;
  metadata: Record<string, string>;
};

/** As much of a name as banks take: 22 plain Latin characters, with at least one letter. */
export function descriptorOf(name: string): string | undefined {
  const plain = name.normalize("NFKD").replace(/[^ -~]|[<>\\'"*]/g, "");
  const short = plain.replace(/ +/g, " ").trim().slice(0, 22).trim();
  return /[a-z]/i.test(short) ? short : undefined;
}

/** Names one click or call for one purchase. */
export function requestKeyOf(key: string, input: unknown): string {
  const { productId, quantity, gift } = parseInput(purchaseSchema, input);
  return digestOf([key, productId, quantity, gift]);
}

/** The one place where a purchase gets its amount. */
export async function pricePurchase(
  buyer: Account,
  input: unknown,
  requestKey: string | null = null,
): Promise<Purchase> {
  const { productId, quantity, gift, revision } = parseInput(purchaseSchema, input);
  const [product, site] = await Promise.all([findProductOnSale(productId), loadSite()]);
  if (!product) throw new BursarError("not_found", "That product is not on sale, and nothing was charged.");
  if (revision !== undefined && revision !== product.revision)
    throw new BursarError("price_changed", "The price has changed, so nothing was charged. Check it and pay again.");
  if (gift && product.kind !== "course") throw fieldError("invalid_input", "gift", "Only a course can be a gift.");
  const amount = product.amount * quantity;
  if (amount > MAXIMUM_AMOUNT) {
    const most = Math.floor(MAXIMUM_AMOUNT / product.amount);
    throw fieldError("invalid_input", "quantity", `That is more than Stripe charges at once. Buy at most ${most}.`);
  }

  const terms: OrderTerms = {
    productId,
    name: product.name,
    unitAmount: product.amount,
    unitCredits: product.credits,
    quantity,
    gift: product.kind === "course" && (gift || quantity > 1),
    taxed: site.taxEnabled,
    requestKey,
  };
  const paymentParams = {
    description: describeOrder(terms),
    statement_descriptor_suffix: site.statementDescriptor || descriptorOf(product.name),
    receipt_email: buyer.email,
    metadata: toMetadata(terms, site.marker),
  };
  return { product, terms, amount, paymentParams };
}
