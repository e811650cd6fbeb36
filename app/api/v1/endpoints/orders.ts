import { z } from "zod";
import { listTransactions } from "@/lib/billing/history";
import { startCheckout } from "@/lib/billing/start-checkout";
import { BursarError } from "@/lib/bursar-error";
import { creditBalance, listCreditEntries } from "@/lib/credits/ledger";
import { CreditReason, ProductKind } from "@/lib/db/generated/enums";
import { buyWithCard } from "@/lib/orders/buy-with-card";
import { startOrderConfirmation } from "@/lib/orders/confirm-order";
import { findOrder, listOrders } from "@/lib/orders/list-orders";
import { purchaseSchema } from "@/lib/orders/price-purchase";
import { startOrderCheckout } from "@/lib/orders/start-order-checkout";
import { findProductOnSale, listProductsOnSale } from "@/lib/products/list-products";
import { listSales } from "@/lib/sales/list-sales";
import { endpoint } from "../endpoint";
import { includeQuery, pageOf, pageQuery, presentPage, time } from "../shapes/common";
import { clientSecret } from "../shapes/me";
import {
  order,
  orderIncludes,
  presentOrder,
  presentProduct,
  presentSale,
  presentTransaction,
  product,
  sale,
  transaction,
} from "../shapes/orders";
import { code, priceId } from "./subscriptions";

const productIncludes = includeQuery("seller");

const creditEntry = z
  .object({
    id: z.string(),
    credits: z.int().describe("Negative when credits leave."),
    reason: z.enum(CreditReason),
    description: z.string(),
    orderId: z.string().nullable(),
    createdAt: time,
  })
  .meta({ id: "CreditEntry" });

const checkoutBody = purchaseSchema
  .partial({ productId: true })
  .extend({ priceId: priceId.optional(), code })
  .refine(
    ({ priceId, productId }) => (priceId === undefined) !== (productId === undefined),
    "Send either priceId or productId.",
  )
  .refine(
    ({ priceId, quantity, gift }) => !priceId || (quantity === 1 && !gift),
    "A plan has no quantity, and cannot be a gift.",
  )
  .refine(({ productId, code }) => !productId || !code, "Promotion codes are for plans only.");

export const ORDERS = [
  endpoint({
    route: "GET /products",
    summary: "List the courses and packs of credits on sale",
    token: "none",
    query: pageQuery.extend({
      kind: z.enum(ProductKind, "kind must be course or credits.").optional(),
      include: productIncludes,
    }),
    answer: pageOf(product),
    handle: async ({ query }) =>
      presentPage(await listProductsOnSale(query, query.kind), (row) => presentProduct(row, query.include.length > 0)),
  }),
  endpoint({
    route: "GET /products/{id}",
    summary: "Get a product that is on sale",
    token: "none",
    query: z.object({ include: productIncludes }),
    answer: product,
    async handle({ params, query }) {
      const row = await findProductOnSale(params.id);
      if (!row) throw new BursarError("not_found", "That product is not on sale.");
      return presentProduct(row, query.include.length > 0);
    },
  }),
  endpoint({
    route: "POST /checkout-sessions",
    summary: "Open Stripe's Checkout for a plan's price or for a product",
    token: "required",
    body: checkoutBody,
    answer: z.object({ id: z.string().describe("Stripe's id."), url: z.url() }),
    status: 201,
    handle: ({ actor, body }) =>
      body.priceId === undefined ? startOrderCheckout(actor, body) : startCheckout(actor, body.priceId, body.code),
  }),
  endpoint({
    route: "POST /orders",
    summary: "Buy a product with a saved card",
    token: "required",
    needsKey: true,
    body: purchaseSchema.extend({ paymentMethodId: z.string().optional().describe("Without it, the default.") }),
    answer: z.object({ order, clientSecret }),
    status: 201,
    async handle({ actor, body, idempotencyKey: key }) {
      const { id, needsConfirmation } = await buyWithCard(actor, { ...body, key, card: body.paymentMethodId });
      const confirmation = needsConfirmation ? await startOrderConfirmation(actor, id) : null;
      return { order: presentOrder(await findOrder(actor, id)), clientSecret: confirmation?.clientSecret ?? null };
    },
  }),
  endpoint({
    route: "GET /orders",
    summary: "List what you bought, newest first",
    token: "required",
    query: pageQuery.extend({ include: orderIncludes }),
    answer: pageOf(order),
    handle: async ({ actor, query }) =>
      presentPage(await listOrders(actor, query), (row) => presentOrder(row, query.include)),
  }),
  endpoint({
    route: "GET /orders/{id}",
    summary: "Get one of your orders",
    token: "required",
    query: z.object({ include: orderIncludes }),
    answer: order,
    handle: async ({ actor, params, query }) => presentOrder(await findOrder(actor, params.id), query.include),
  }),
  endpoint({
    route: "GET /sales",
    summary: "List the orders of the products that you sell, newest first",
    token: "required",
    query: pageQuery.extend({ include: orderIncludes }),
    answer: pageOf(sale),
    handle: async ({ actor, query }) =>
      presentPage(await listSales(actor, query), (row) => presentSale(row, query.include)),
  }),
  endpoint({
    route: "GET /transactions",
    summary: "List your payments, refunds and disputes, newest first",
    token: "required",
    query: pageQuery,
    answer: pageOf(transaction),
    handle: async ({ actor, query }) => presentPage(await listTransactions(actor, query), presentTransaction),
  }),
  endpoint({
    route: "GET /credits",
    summary: "Get your balance of credits, and its ledger, newest first",
    token: "required",
    query: pageQuery,
    answer: pageOf(creditEntry).extend({ balance: z.int() }),
    async handle({ actor, query }) {
      const [{ rows, nextCursor }, balance] = await Promise.all([
        listCreditEntries(actor, query),
        creditBalance(actor),
      ]);
      return { data: rows, nextCursor, balance };
    },
  }),
];
