import { z } from "zod";
import { methodName } from "@/lib/cards/describe-card";
import type { Transaction } from "@/lib/db/generated/client";
import { OrderStatus, ProductKind, TransactionKind, TransactionStatus } from "@/lib/db/generated/enums";
import { formatGiftCode } from "@/lib/orders/gift-codes";
import type { OwnOrder } from "@/lib/orders/list-orders";
import { isOnSale, type ProductWithSeller } from "@/lib/products/list-products";
import type { Sale } from "@/lib/sales/list-sales";
import { amount, includeQuery, publicUser, time } from "./common";

export const product = z
  .object({
    id: z.string(),
    name: z.string(),
    kind: z.enum(ProductKind),
    amount,
    currency: z.string(),
    revision: z.int(),
    onSale: z.boolean(),
    credits: z.int().nullable().describe("How many are in a pack."),
    courseSlug: z.string().nullable(),
    sellerId: z.string(),
    seller: publicUser.optional(),
  })
  .meta({ id: "Product" });

export function presentProduct(row: ProductWithSeller, withSeller = false): z.input<typeof product> {
  return {
    ...row,
    onSale: isOnSale(row),
    courseSlug: row.course?.slug ?? null,
    seller: withSeller ? row.seller : undefined,
  };
}

export const sale = z
  .object({
    id: z.string(),
    status: z.enum(OrderStatus),
    quantity: z.int(),
    gift: z.boolean(),
    name: z.string().describe("The product's name at the time."),
    unitAmount: amount,
    tax: amount,
    total: amount,
    refunded: amount,
    currency: z.string(),
    createdAt: time,
    paidAt: time.nullable(),
    buyerId: z.string(),
    productId: z.string(),
    buyer: publicUser.optional(),
    product: product.optional(),
  })
  .meta({ id: "Sale" });

export const orderIncludes = includeQuery("buyer", "product", "product.seller");

export function presentSale(row: Sale, include: z.output<typeof orderIncludes>): z.input<typeof sale> {
  const withSeller = include.includes("product.seller");
  return {
    ...row,
    buyer: include.includes("buyer") ? row.buyer : undefined,
    product: withSeller || include.includes("product") ? presentProduct(row.product, withSeller) : undefined,
  };
}

export const order = sale
  .extend({
    needsConfirmation: z.boolean().describe("The bank wants 3-D Secure."),
    failureReason: z.string().nullable(),
    codes: z.array(z.object({ code: z.string(), redeemedAt: time.nullable() })),
  })
  .meta({ id: "Order" });

export function presentOrder(row: OwnOrder, include: z.output<typeof orderIncludes> = []): z.input<typeof order> {
  const codes = row.codes.map(({ code, redeemedAt }) => ({ code: formatGiftCode(code), redeemedAt }));
  return {
    ...presentSale(row, include),
    needsConfirmation: row.needsConfirmation,
    failureReason: row.failureReason,
    codes,
  };
}

export const transaction = z
  .object({
    id: z.string(),
    stripeId: z.string(),
    kind: z.enum(TransactionKind),
    status: z
      .enum(TransactionStatus)
      .describe("A dispute is `pending` while open, `succeeded` if the bank kept the money."),
    amount,
    currency: z.string(),
    description: z.string(),
    method: z.string().nullable().describe("Stripe's type of payment method."),
    methodName: z.string().nullable(),
    failureReason: z.string().nullable(),
    orderId: z.string().nullable(),
    receiptUrl: z.string().nullable(),
    occurredAt: time,
  })
  .meta({ id: "Transaction" });

export function presentTransaction(row: Transaction): z.input<typeof transaction> {
  return { ...row, methodName: methodName(row) };
}
