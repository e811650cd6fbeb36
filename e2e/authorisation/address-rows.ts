import { readFileSync } from "node:fs";
import { ADMINS, AUTHOR, BUYER, EVERYONE, INSTRUCTORS, READERS, SIGNED_IN } from "./rules";

/** The row of a route's file. `address` fills in its parameters. */
const get = (route, rule, address = () => route, note = "") => ({
  covers: `GET ${route}`,
  note,
  rule,
  call: (caller, world) => caller.fetch(address(world)),
});

const file = (name, rule) => [
  get("/api/media/[id]", rule, ({ media }) => `/api/media/${media[name]}`, name),
  {
    covers: "GET /api/media/[id]",
    note: `a range of ${name}, by token`,
    rule,
    call: (caller, { media }) =>
      caller.fetchWithToken(`/api/media/${media[name]}`, { headers: { range: "bytes=0-9" } }),
  },
];

const putLogo = (caller) => caller.fetch("/api/logo", { method: "PUT", data: readFileSync("test/files/cover.jpg") });

/** Pages, media, and the routes outside /api/v1. */
export const ADDRESS_ROWS = [
  ...["/", "/courses", "/pricing", "/redeem", "/sign-in", "/sign-up", "/api/health"].map((path) => get(path, EVERYONE)),
  ...["/forgot-password", "/reset-password", "/verify-email", "/confirm-email", "/claim-account"].map((path) =>
    get(path, EVERYONE),
  ),
  ...["/mark.svg", "/preview.png"].map((path) => get(path, EVERYONE)),
  ...["terms", "privacy"].map((kind) => ({
    ...get(`/${kind}`, EVERYONE),
    target: ({ admin }) => admin.submit("saveLegalPageAction", { kind, body: "Text" }),
  })),
  { ...get("/logo.png", EVERYONE), target: ({ admin }) => putLogo(admin) },
  get("/sign-in/code", SIGNED_IN),
  get("/api/metrics", []),
  { covers: "PUT /api/logo", rule: ADMINS, call: putLogo },
  get("/courses/[course]", EVERYONE, ({ courseId }) => `/courses/${courseId}`),
  get("/courses/[course]", AUTHOR, ({ draftId }) => `/courses/${draftId}`, "a draft"),
  {
    covers: "GET /courses/[course]/[lesson]",
    rule: READERS,
    async call(caller, { courseId, text }) {
      const page = await caller.fetch(`/courses/${courseId}/lesson`);
      return { ...page, refused: !page.text.includes(text) };
    },
  },

  ...["", "/cards", "/details", "/profile", "/orders", "/credits", "/data", "/two-step"].map((path) =>
    get(`/account${path}`, SIGNED_IN),
  ),
  ...["/cancel", "/pause", "/resume", "/change", "/subscribe", "/confirm", "/from-portal"].map((path) =>
    get(`/account${path}`, SIGNED_IN),
  ),
  get("/library", SIGNED_IN),
  get("/buy/[product]", SIGNED_IN, ({ productId }) => `/buy/${productId}`),
  get("/thank-you", BUYER, ({ checkoutId }) => `/thank-you?checkout=${checkoutId}`),
  get("/account/orders/[id]", BUYER, ({ orderId }) => `/account/orders/${orderId}`),
  get("/account/receipts/[id]", BUYER, ({ invoiceId }) => `/account/receipts/${invoiceId}`),

  ...["/teach", "/teach/sales", "/teach/sales/statement"].map((path) => get(path, INSTRUCTORS)),
  ...["/teach/sales", "/teach/sales/statement"].map((path) =>
    get(path, AUTHOR, ({ author }) => `${path}?seller=${author.id}`, "the author's"),
  ),
  get("/teach/courses/[id]", AUTHOR, ({ courseId }) => `/teach/courses/${courseId}`),
  get("/teach/lessons/[id]", AUTHOR, ({ lessonId }) => `/teach/lessons/${lessonId}`),

  ...[
    "/plans",
    "/plans/new",
    "/codes",
    "/codes/new",
    "/credits",
    "/transactions",
    "/sellers",
    "/settings",
    "/appearance",
    "/legal",
  ].map((path) => get(`/admin${path}`, ADMINS)),
  ...[
    "",
    "/members",
    "/orders",
    "/orders/export",
    "/transactions/export",
    "/events",
    "/jobs",
    "/reconciliation",
    "/audit",
    "/import",
    "/import/stripe",
  ].map((path) => get(`/admin${path}`, ADMINS)),
  get("/admin/members/[id]", ADMINS, ({ buyer }) => `/admin/members/${buyer.id}`),
  {
    covers: "GET /admin/import/stripe/[id]",
    rule: ADMINS,
    target: async ({ admin }) => (await admin.submit("startStripeImportAction")).location,
    call: (caller, _, path) => caller.fetch(path),
  },
  get("/admin/plans/[id]", ADMINS, ({ planId }) => `/admin/plans/${planId}`),
  get("/admin/transactions/[id]", ADMINS, ({ paymentId }) => `/admin/transactions/${paymentId}`),

  ...file("cover", EVERYONE),
  ...file("draftCover", AUTHOR),
  ...["video", "captions", "download"].flatMap((name) => file(name, READERS)),
  {
    covers: "PUT /api/media",
    rule: AUTHOR,
    call: (caller, { upload, lessonId }) => upload(caller, "download", lessonId, "cover.jpg"),
  },
  {
    covers: "PUT /api/media",
    note: "a cover",
    rule: AUTHOR,
    call: (caller, { upload, draftId }) => upload(caller, "cover", draftId, "cover.jpg"),
  },

  get("/api/auth/[...nextauth]", EVERYONE, () => "/api/auth/session"),
  {
    covers: "POST /api/auth/[...nextauth]",
    note: "without the token against forgery",
    rule: [],
    call: (caller, { buyer }) =>
      caller.fetch("/api/auth/callback/credentials", { method: "POST", form: buyer.credentials }),
  },
  {
    covers: "POST /api/webhooks/stripe",
    rule: [],
    async call(caller) {
      const answer = await caller.fetch("/api/webhooks/stripe", { method: "POST", data: { id: "evt_unsigned" } });
      return { ...answer, refused: answer.status === 400 };
    },
  },
];
