import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { API_KEY } from "./api/api-key";
import { startBench } from "./testing/bench";

const FILE = "../shared/stripe-recorded/responses.json";
const path = resolve(import.meta.dirname, "..", FILE);
const recordings = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
if (!recordings) console.warn(`Skipping the comparison with recorded Stripe responses: ${FILE} is absent.`);

/** Recorded, but not in the SDK's types, which win. */
const UNTYPED = ["charge.destination", "charge.dispute", "charge.order", "subscription.plan", "subscription.quantity"];
/** Required by the SDK's types, which are newer than the recordings. */
const NEWER = `
  charge.payment_method_details.card.electronic_commerce_indicator charge.payment_method_details.card.transaction_link_id
  checkout.session.allowed_payment_method_types checkout.session.managed_payments line_item.subscription
  payment_intent.allowed_payment_method_types payment_intent.managed_payments payment_intent.payment_record
  setup_intent.allowed_payment_method_types refund.application refund.customer refund.customer_account refund.payment_method
  subscription.billing_schedules subscription.cancellation_details.feedback_option subscription.managed_payments
  subscription.invoice_settings.custom_fields subscription.invoice_settings.description subscription.invoice_settings.footer
  subscription.trial_settings.end_behavior.billing_cycle_anchor subscription_item.current_trial`
  .trim()
  .split(/\s+/);
/** Depends on what the recorded requests asked for, or what their account had switched on. */
const CIRCUMSTANTIAL =
  /\.metadata\.|^customer\.(tax|invoice_credit_balance)\b|\.payment_method_options\.(?!card)|\.next_action\.(?!type)|\.capture_before/;

const typeOf = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

/** Adds to `shapes` the JSON types seen at each path. Paths start over at every nested API object. */
function collect(value, at, shapes) {
  if (Array.isArray(value)) value.forEach((item) => collect(item, `${at}[]`, shapes));
  if (typeOf(value) !== "object") return shapes;
  const base = value.object && value.object !== "list" ? value.object : at;
  for (const [rawKey, field] of Object.entries(value)) {
    // The recordings' own scrubbing replaced the word "secret", also in keys.
    const here = `${base}.${rawKey.replace(/<\w+>/, "secret")}`;
    // An expanded object stands where its id would.
    const type = field?.id && field.object ? "string" : typeOf(field);
    shapes.set(here, (shapes.get(here) ?? new Set()).add(type));
    collect(field, here, shapes);
  }
  return shapes;
}

async function call(url, path, body) {
  const init = {
    headers: { Authorization: `Bearer ${API_KEY}` },
    ...(body && { method: "POST", body: new URLSearchParams(body) }),
  };
  const response = await fetch(url + path, init);
  return { status: response.status, response: await response.json() };
}

/** Read without the SDK, which would turn decimal strings into objects. */
async function sandboxObjects() {
  const { sandbox, shop, v1 } = await startBench();
  const paid = await shop.subscribe();
  await v1.subscriptions.update(paid.id, { pause_collection: { behavior: "void", resumes_at: paid.created + 1000 } });
  await v1.refunds.create({ charge: (await v1.charges.list()).data[0].id });
  await shop.subscribe("pm_card_authenticationRequired");
  await shop.subscribe("pm_card_visa", { trial_period_days: 15 });
  await shop.checkout();
  await shop.purchase();
  await shop.pay("pm_card_authenticationRequired", { return_url: "http://localhost:3000/" });
  await v1.setupIntents.create({ customer: paid.customer });
  const portal = await call(sandbox.url, "/v1/billing_portal/sessions", { customer: paid.customer });
  // The recordings have no discount, so this shows only that one adds no key to a subscription or an invoice.
  const coupon = await v1.coupons.create({ percent_off: 10, duration: "forever" });
  await shop.swap(
    await shop.subscribe("pm_card_visa", { discounts: [{ coupon: coupon.id }] }),
    await shop.price({ unit_amount: 4000 }),
  );
  const lists = [
    "setup_intents",

    "customers",
    "checkout/sessions",
    "subscriptions?expand[]=data.latest_invoice.payments&expand[]=data.latest_invoice.confirmation_secret",
    "charges?expand[]=data.refunds",
    "payment_intents?expand[]=data.payment_method",
  ];
  const pages = await Promise.all(lists.map(async (list) => (await call(sandbox.url, `/v1/${list}`)).response.data));
  return [portal.response, ...pages];
}

const KINDS = [
  "billing_portal.session",
  "charge",
  "checkout.session",
  "customer",
  "invoice",
  "invoice_payment",
  "line_item",
  "payment_intent",
  "payment_method",
  "plan",
  "price",
  "refund",
  "setup_intent",
  "subscription",
  "subscription_item",
];

test.skipIf(!recordings).each(KINDS)("%s objects have the recorded keys and types", async (kind) => {
  const ours = collect(await sandboxObjects(), "", new Map());
  const comparable = recordings.filter(({ response }) => response.type !== "acss_debit");
  const theirs = collect(
    comparable.map(({ response }) => response),
    "",
    new Map(),
  );

  // A key can be compared only where both sides have had something in its parent.
  const parentOf = (path) => path.slice(0, path.lastIndexOf("."));
  const filled = (shapes) => new Set([...shapes.keys()].map(parentOf));
  const [ourParents, theirParents] = [filled(ours), filled(theirs)];
  const paths = [...new Set([...ours.keys(), ...theirs.keys()])].filter(
    (path) =>
      path.startsWith(`${kind}.`) &&
      !CIRCUMSTANTIAL.test(path) &&
      ourParents.has(parentOf(path)) &&
      theirParents.has(parentOf(path)),
  );
  const known = (shapes, path) => [...(shapes.get(path) ?? [])].filter((type) => type !== "null");
  const ofKind = (list) => list.filter((path) => path.startsWith(`${kind}.`)).sort();

  expect(paths.length).toBeGreaterThan(10);
  expect({
    missing: paths.filter((path) => !ours.has(path)).sort(),
    extra: paths.filter((path) => !theirs.has(path)).sort(),
    mistyped: paths.filter(
      (path) => known(theirs, path).length && known(ours, path).some((type) => !theirs.get(path).has(type)),
    ),
  }).toEqual({ missing: ofKind(UNTYPED), extra: ofKind(NEWER), mistyped: [] });
});

test.skipIf(!recordings)("errors have the recorded status, keys and codes", async () => {
  const { sandbox, shop } = await startBench();
  const customer = await shop.customer();
  const price = (await shop.price()).id;
  const errors = recordings.filter(({ status, url }) => status >= 400 && url !== "/v1/payment_intents");
  expect(errors.length).toBeGreaterThan(3);

  // There is no Dashboard for request_log_url to point to, and messages are for people.
  const essence = ({ status, response: { error } }) => ({
    status,
    ...error,
    message: typeof error.message,
    request_log_url: null,
  });
  for (const recorded of errors) {
    const body = recorded.url === "/v1/subscriptions" ? { customer, "items[0][price]": price } : { customer };
    const answer = await call(sandbox.url, recorded.url, recorded.method === "post" && body);
    expect(essence(answer), recorded.url).toEqual(essence(recorded));
  }
});
