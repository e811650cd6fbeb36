import { z } from "zod";
import { issueApiToken, listApiTokens, revokeApiToken } from "@/lib/accounts/api-tokens";
import { authenticate, credentialsSchema } from "@/lib/accounts/authenticate";
import { signUp, signUpSchema } from "@/lib/accounts/sign-up";
import { spendCode } from "@/lib/accounts/two-step/codes";
import { clientAddress } from "@/lib/limits/client-address";
import { pickLocale } from "@/lib/locale";
import { listOrders } from "@/lib/orders/list-orders";
import { listBoughtProducts, listOwnProducts } from "@/lib/products/list-products";
import { line } from "@/lib/typed-text";
import { endpoint } from "../endpoint";
import { includeQuery, listOf, MAX_LIMIT, time } from "../shapes/common";
import { me, presentMe } from "../shapes/me";
import { presentOrder, presentProduct } from "../shapes/orders";

const tokenName = line("The token’s name", 100)
  .optional()
  .describe("Shown on the account page, such as the device's name.");

export const ACCOUNTS = [
  endpoint({
    route: "POST /users",
    summary: "Sign up",
    token: "none",
    body: signUpSchema.extend({ tokenName }),
    answer: z.object({ user: me, token: z.string() }),
    status: 201,
    async handle({ body, headers }) {
      const account = await signUp(body, {
        address: clientAddress(headers),
        locale: pickLocale(headers.get("accept-language")),
      });
      return { user: await presentMe(account), token: await issueApiToken(account, body.tokenName) };
    },
  }),
  endpoint({
    route: "POST /tokens",
    summary: "Get a token",
    token: "none",
    body: credentialsSchema.extend({
      tokenName,
      twoStepCode: z
        .string()
        .optional()
        .describe("For an account with two-step sign-in: the app's code, or a recovery code."),
    }),
    answer: z.object({ token: z.string() }),
    status: 201,
    async handle({ body, headers }) {
      const account = await authenticate(body, clientAddress(headers));
      if (account.twoStepSince) await spendCode(account.id, body.twoStepCode);
      return { token: await issueApiToken(account, body.tokenName) };
    },
  }),
  endpoint({
    route: "GET /tokens",
    summary: "List your tokens",
    token: "required",
    answer: listOf(z.object({ id: z.string(), name: z.string(), createdAt: time, usedAt: time.nullable() })),
    handle: async ({ actor }) => ({ data: await listApiTokens(actor) }),
  }),
  endpoint({
    route: "DELETE /tokens/{id}",
    summary: "Revoke a token",
    token: "required",
    answer: z.object({ id: z.string() }),
    handle: ({ actor, params }) => revokeApiToken(actor, params.id).then(() => params),
  }),
  endpoint({
    route: "GET /me",
    summary: "Get your account, access and subscription",
    token: "required",
    query: z.object({ include: includeQuery("products", "orders", "boughtProducts") }),
    answer: me,
    async handle({ actor, query: { include } }) {
      const page = { limit: MAX_LIMIT };
      const [account, products, orders, bought] = await Promise.all([
        presentMe(actor),
        include.includes("products") ? listOwnProducts(actor, page) : null,
        include.includes("orders") ? listOrders(actor, page) : null,
        include.includes("boughtProducts") ? listBoughtProducts(actor, page) : null,
      ]);
      return {
        ...account,
        products: products?.rows.map((row) => presentProduct(row)),
        orders: orders?.rows.map((row) => presentOrder(row)),
        boughtProducts: bought?.rows.map((row) => presentProduct(row)),
      };
    },
  }),
];
