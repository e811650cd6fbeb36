import { spareToken } from "./action-rows";
import { AUTHOR, BUYER, EVERYONE, READERS, SIGNED_IN } from "./rules";

/** `values` gives the path's parameters by name, and the `body`. */
const route = (covers, rule, values = () => ({}), more = {}) => ({
  covers: covers.replace(" ", " /api/v1"),
  rule,
  ...more,
  call(caller, world, made) {
    const { body, ...params } = values(world, made);
    return caller.api(
      covers.replace(/\{(\w+)\}/g, (_, name) => params[name]),
      body,
    );
  },
});

const lesson = ({ courseId }) => ({ course: courseId, lesson: "lesson" });
const price = ({ priceId }) => ({ body: { priceId } });

export const API_ROWS = [
  ...[
    "POST /users",
    "POST /tokens",
    "GET /plans",
    "GET /products?include=seller",
    "GET /courses",
    "GET /openapi.json",
  ].map((call) => route(call, EVERYONE)),
  route("GET /products/{id}", EVERYONE, ({ productId }) => ({ id: productId })),
  route("GET /courses/{course}", EVERYONE, lesson),
  route("GET /courses/{course}", AUTHOR, ({ draftId }) => ({ course: draftId }), { note: "a draft" }),

  ...[
    ...[
      "GET /me?include=products,orders,boughtProducts",
      "GET /tokens",
      "GET /customer",
      "PATCH /customer",
      "POST /setup-intents",
    ],
    ...[
      "GET /payment-methods",
      "POST /subscription/cancel",
      "POST /subscription/resume",
      "POST /redemptions",
      "GET /library",
    ],
    ...["GET /orders?include=buyer,product.seller", "GET /sales?include=buyer", "GET /transactions", "GET /credits"],
  ].map((call) => route(call, SIGNED_IN)),
  ...["POST /subscription/quotes", "POST /subscription", "PATCH /subscription", "POST /checkout-sessions"].map((call) =>
    route(call, SIGNED_IN, price),
  ),
  route("POST /courses/{course}/unlock", SIGNED_IN, lesson),
  // Stripe refuses to give a card a second owner, and one that is not the caller's counts as removed already.
  route("POST /payment-methods", SIGNED_IN, ({ cardId }) => ({ body: { token: cardId } })),
  route("DELETE /payment-methods/{id}", SIGNED_IN, ({ cardId }) => ({ id: cardId })),

  route("POST /payment-methods/{id}/default", BUYER, ({ cardId }) => ({ id: cardId })),
  route("POST /orders", BUYER, ({ productId, cardId }) => ({ body: { productId, paymentMethodId: cardId } })),
  route("GET /orders/{id}", BUYER, ({ orderId }) => ({ id: orderId })),
  route("DELETE /tokens/{id}", BUYER, (_, id) => ({ id }), { target: spareToken }),

  route("GET /courses/{course}/lessons/{lesson}", READERS, lesson),
  route("PUT /courses/{course}/lessons/{lesson}/progress", READERS, lesson),
];
