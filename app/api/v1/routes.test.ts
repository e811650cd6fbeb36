import { randomUUID } from "node:crypto";
import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import { issueApiToken } from "@/lib/accounts/api-tokens";
import { api, checked, clientOf, servedDocument } from "@/test/api-client";
import { aLearner, aPlan, PASSWORD, twoPlans } from "@/test/builders";
import { aCardHolder, aCourse, aLesson, aPack, upload } from "@/test/course-builders";
import { freshSite, sandbox, settle } from "@/test/site";
import { ENDPOINTS } from "./endpoints/all";

freshSite();

const clientFor = async (user) => clientOf(await issueApiToken(user));
const visitor = clientOf(undefined);

test("a program signs up, subscribes and reads its books under the fixed names", async () => {
  const { id: planId, price } = await aPlan();
  const credentials = { email: "app@example.com", password: PASSWORD };
  const { user } = await visitor("POST /users", { ...credentials, name: "App" });
  expect(user).toMatchObject({
    access: { premium: false, until: null },
    subscription: null,
  });
  expect(JSON.stringify(user)).not.toMatch(/password/i);

  const { token } = await visitor("POST /tokens", credentials);
  const app = clientOf(token);
  expect((await visitor("GET /plans")).data).toMatchObject([
    {
      id: planId,
      name: "Plus",
      trialDays: 0,
      prices: [{ id: price.id, amount: 1500, currency: "usd", interval: "month" }],
    },
  ]);
  const checkout = await app("POST /checkout-sessions", { priceId: price.id });
  expect(checkout.url).toContain(checkout.id);
  const { subscription: stripeId } = await sandbox.pay(checkout.id);
  await settle();

  expect(await app("GET /me")).toMatchObject({
    id: user.id,
    stripeCustomerId: expect.stringMatching(/^cus_/),
    email: credentials.email,
    access: { premium: true, until: expect.stringMatching(/^\d{4}-.*Z$/) },
    subscription: { stripeId, status: "active", endsAt: null },
  });
  expect((await app("GET /transactions")).data).toMatchObject([
    { kind: "payment", status: "succeeded", amount: 1500, currency: "usd", methodName: "Visa ending in 4242" },
  ]);
  expect((await api("POST /checkout-sessions", { token, body: { priceId: price.id } })).body).toMatchObject({
    status: 409,
    code: "already_subscribed",
  });
});

test("an app registers, adds a card, makes it the default, buys credits and spends them", async () => {
  const [course] = [await aCourse(), await aPack()];
  const video = await upload(course.author, "video", course.lesson, "lesson.mp4");
  const { token } = await visitor("POST /users", { email: "app@example.com", password: PASSWORD, name: "App" });
  const app = clientOf(token);

  const { clientSecret } = await app("POST /setup-intents");
  const setup = await sandbox.dashboard.setupIntents.confirm(clientSecret.split("_secret")[0], {
    payment_method: "pm_card_visa",
    return_url: "app://back",
  });
  const first = (await app("POST /payment-methods", { token: setup.payment_method })).paymentMethod;
  const second = (await app("POST /payment-methods", { token: "tok_mastercard" })).paymentMethod;
  expect([first, second]).toMatchObject([
    { last4: "4242", isDefault: true },
    { last4: "4444", isDefault: false },
  ]);
  await app(`POST /payment-methods/${second.id}/default`);
  expect((await app("GET /payment-methods")).data.map(({ id }) => id)).toEqual([second.id, first.id]);

  const lessonPath = `GET /courses/${course.slug}/lessons/${course.lesson.slug}`;
  expect((await api(lessonPath, { token })).body).toMatchObject({ status: 403, code: "no_access" });
  expect((await api(`POST /courses/${course.slug}/unlock`, { token })).body.code).toBe("too_few_credits");

  const [pack] = (await visitor("GET /products?kind=credits")).data;
  const bought = await app("POST /orders", { productId: pack.id, quantity: 2 }, randomUUID());
  expect(bought).toMatchObject({ order: { status: "paid", quantity: 2, total: 8000 }, clientSecret: null });
  expect((await app("GET /transactions")).data).toMatchObject([
    { amount: 8000, methodName: "Mastercard ending in 4444" },
  ]);

  expect(await app(`POST /courses/${course.slug}/unlock`, { creditPrice: 30 })).toMatchObject({
    balance: 70,
    course: { owned: true },
  });
  expect(await app(lessonPath)).toMatchObject({
    body: "The text of Lesson",
    video: { url: expect.stringContaining(video.id) },
  });
  expect(await app("GET /credits")).toMatchObject({ balance: 70, data: [{ credits: -30 }, { credits: 100 }] });
  expect((await app(`DELETE /payment-methods/${second.id}`)).data).toMatchObject([{ id: first.id, isDefault: true }]);
});

test("a gift is bought in Checkout, redeemed by another, and seen by its seller", async () => {
  const course = await aCourse();
  const [buyer, friend, seller] = [
    await clientFor(await aLearner({ name: "Buyer" })),
    await clientFor(await aLearner()),
    await clientFor(course.author),
  ];
  expect(await visitor(`GET /products/${course.productId}?include=seller`)).toMatchObject({
    kind: "course",
    amount: 4900,
    seller: { name: "Instructor" },
  });
  await sandbox.pay((await buyer("POST /checkout-sessions", { productId: course.productId, quantity: 2 })).id);
  await settle();

  const [{ id, codes }] = (await buyer("GET /orders")).data;
  expect((await friend("POST /redemptions", { code: codes[0].code })).course.owned).toBe(true);
  expect((await buyer(`GET /orders/${id}`)).codes.map(({ redeemedAt }) => Boolean(redeemedAt))).toEqual([true, false]);
  expect((await friend("GET /library")).data).toMatchObject([{ slug: course.slug }]);

  const sales = (await seller("GET /sales?include=buyer")).data;
  expect(sales).toMatchObject([{ id, total: 9800, buyer: { name: "Buyer" } }]);
  expect(JSON.stringify(sales)).not.toMatch(new RegExp(`@|${codes[1].code}`));
  expect([(await friend("GET /sales")).data, (await seller("GET /orders")).data]).toEqual([[], []]);
});

test("a learner finds a course, reads a free lesson and is sent on to the next", async () => {
  const course = await aCourse();
  const free = await aLesson(course, { title: "Bowline", needs: "nothing", videoUrl: "https://youtu.be/aaaaaaaaaaa" });
  const app = await clientFor(await aLearner());
  expect((await visitor("GET /courses?q=bowline")).data).toMatchObject([
    { slug: "knots", productId: course.productId },
  ]);
  expect((await visitor(`GET /courses/knots/lessons/${free.slug}`)).videoLink.host).toBe("YouTube");
  expect((await api(`GET /courses/knots/lessons/${course.lesson.slug}`)).status).toBe(401);

  await app(`PUT /courses/knots/lessons/${free.slug}/progress`, { seconds: 12 });
  expect((await app("GET /courses/knots")).nextLessonSlug).toBe(free.slug);
  expect(await app(`PUT /courses/knots/lessons/${free.slug}/progress`, { completed: true })).toMatchObject({
    seconds: 12,
  });
  expect((await app("GET /courses/knots")).nextLessonSlug).toBe(course.lesson.slug);
});

test("a subscription is quoted, started, changed, cancelled and resumed", async () => {
  const { plus, pro } = await twoPlans();
  const token = await issueApiToken(await aCardHolder());
  const app = clientOf(token);
  const first = await app("POST /subscription/quotes", { priceId: plus.price.id });
  expect(first).toMatchObject({ kind: "new", dueNow: 1500 });
  expect(await app("POST /subscription", { priceId: plus.price.id, quote: first.quote })).toMatchObject({
    access: { planId: plus.id },
    clientSecret: null,
  });

  const { dueNow, quote } = await app("POST /subscription/quotes", { priceId: pro.price.id });
  const stale = await api("PATCH /subscription", {
    token,
    body: { priceId: pro.price.id, quote: quote.replace(`/${dueNow}/`, "/1/") },
  });
  expect(stale.body.code).toBe("quote_changed");
  expect((await app("PATCH /subscription", { priceId: pro.price.id, quote })).access.planId).toBe(pro.id);
  expect((await app("GET /transactions")).data.map(({ amount }) => amount)).toEqual([dueNow, 1500]);

  expect((await app("POST /subscription/cancel", { reason: "unused" })).subscription.endsAt).not.toBeNull();
  expect((await app("POST /subscription/resume")).subscription.endsAt).toBeNull();
});

test("a client secret comes back when the bank wants 3-D Secure, and nothing is granted before", async () => {
  const [{ productId }, { price }] = [await aCourse(), await aPlan()];
  const app = await clientFor(await aCardHolder("pm_card_authenticationRequired"));
  const clientSecret = expect.stringMatching(/^pi_\w+_secret_/);
  expect(await app("POST /orders", { productId }, "one")).toMatchObject({
    order: { status: "pending", needsConfirmation: true },
    clientSecret,
  });
  expect(await app("POST /subscription", { priceId: price.id })).toMatchObject({
    access: { premium: false },
    clientSecret,
  });
  expect((await app("GET /library")).data).toEqual([]);
});

test("a change to the customer leaves the other fields as they were", async () => {
  const app = await clientFor(await aLearner({ name: "Before" }));
  await app("PATCH /customer", { city: "Lyon", country: "FR" });
  await app("PATCH /customer", { phone: "4242424242424242" });
  expect(await app("GET /customer")).toMatchObject({
    name: "Before",
    city: "Lyon",
    country: "FR",
    phone: "4242424242424242",
  });
});

test("a token is listed without its secret, and stops working when it is revoked", async () => {
  const learner = await aLearner();
  const { token } = await visitor("POST /tokens", { email: learner.email, password: PASSWORD, tokenName: "Phone" });
  const app = clientOf(token);
  const { data } = await app("GET /tokens");
  expect(data).toEqual([
    { id: expect.any(String), name: "Phone", createdAt: expect.any(String), usedAt: expect.any(String) },
  ]);
  await app(`DELETE /tokens/${data[0].id}`);
  expect((await api("GET /me", { token })).status).toBe(401);
});

// It goes last, since it counts what the tests above have called.
test("the served document is valid OpenAPI 3.1, and every operation in it was held to a real answer", async () => {
  await visitor("GET /openapi.json");
  const validator = new Validator();
  expect(await validator.validate(await servedDocument())).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  expect(ENDPOINTS.map(({ route }) => route).filter((route) => !checked.has(route))).toEqual([]);
});
