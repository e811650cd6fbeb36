import pg from "pg";
import { expect, test, vi } from "vitest";
import { issueApiToken } from "@/lib/accounts/api-tokens";
import { db } from "@/lib/db/client";
import { LIMITS } from "@/lib/limits/rate-limit";
import { flushCounts } from "@/lib/monitoring/counters";
import { api, clientOf } from "@/test/api-client";
import { aLearner, booksOf } from "@/test/builders";
import { aCardHolder, aCourse, aPack, buy } from "@/test/course-builders";
import { freshSite, sandbox } from "@/test/site";

freshSite({ withWorker: false });

async function aCaller(cardToken?) {
  const learner = await aCardHolder(cardToken);
  return { learner, token: await issueApiToken(learner) };
}

test("bad input gets a problem that names the cause, and repeats no card number", async () => {
  const token = await issueApiToken(await aLearner());
  const checkout = (body, status, cause) => ["POST /checkout-sessions", body, status, cause];
  for (const [call, body, status, cause] of [
    checkout("{", 400, "not valid JSON"),
    checkout("[]", 400, "must be a JSON object"),
    checkout({}, 400, "either priceId or productId"),
    checkout({ priceId: "x", amount: 1 }, 400, "The server sets every amount"),
    checkout({ priceId: 7 }, 400, "priceId must be"),
    checkout({ priceId: "x", quantity: 2 }, 400, "no quantity"),
    ...[0, 101, 1.5, "2"].map((quantity) => checkout({ productId: "x", quantity }, 400, "from 1 to 100")),
    checkout({ productId: "\0" }, 404, "not on sale"),
    checkout({ priceId: "x".repeat(1024 * 1024) }, 413, "1 MB"),
    checkout(`{"priceId":${"[".repeat(100_000)}${"]".repeat(100_000)}}`, 400, "priceId must be"),
    ["POST /payment-methods", { token: "4242 4242 4242 4242" }, 400, "Card numbers are never sent here"],
    ["POST /payment-methods", { card: { number: "4242424242424242" } }, 400, "Card numbers are never sent here"],
    ["POST /payment-methods", { token: "pm_nothing" }, 400, "No such"],
    ["POST /payment-methods", { token: "pm_card_chargeDeclined" }, 402, "declined"],
    ["POST /orders", { productId: "x" }, 400, "Idempotency-Key"],
    ["GET /orders?include=seller", undefined, 400, "include takes buyer, product, product.seller"],
    ["GET /orders?limit=101", undefined, 400, "limit must be"],
    ["GET /orders?cursor=%00", undefined, 400, "cursor is not in this list"],
    ["GET /orders?page=2", undefined, 400, "Unknown parameter “page”"],
    ["GET /nothing", undefined, 404, "no such route"],
    ["DELETE /orders", undefined, 405, "takes POST, GET"],
  ]) {
    const answer = await api(call, { token, body });
    expect.soft(answer.body, call).toMatchObject({ status, detail: expect.stringContaining(cause) });
    expect(JSON.stringify(answer.body)).not.toContain("4242");
  }
});

test("the same Idempotency-Key charges once, at the same moment or later, and not for another request", async () => {
  const [{ productId }, { learner, token }] = [await aPack(), await aCaller()];
  const order = (quantity, key = "one") => api("POST /orders", { token, key, body: { productId, quantity } });
  const racing = await Promise.all([order(1), order(1)]);
  expect(racing.map(({ body }) => body.code ?? body.order.status).sort()).toEqual(["key_in_use", "paid"]);

  const replay = await order(1);
  expect([replay.status, replay.headers.get("idempotent-replayed")]).toEqual([201, "true"]);
  expect(replay.body).toEqual(racing.find(({ status }) => status === 201).body);
  expect((await order(2)).body).toMatchObject({ status: 422, code: "key_reused" });
  expect(await booksOf(learner)).toHaveLength(1);

  await order(1, "two");
  expect(await booksOf(learner)).toHaveLength(2);
  const other = await api("POST /orders", {
    token: (await aCaller()).token,
    key: "one",
    body: { productId, quantity: 1 },
  });
  expect(other.body.order.id).not.toBe(replay.body.order.id);
});

test("a key whose answer was lost can be sent again, and a decline is repeated without a second try", async () => {
  const [{ productId }, good, bad] = [await aPack(), await aCaller(), await aCaller("pm_card_chargeCustomerFail")];
  const order = ({ token }) => api("POST /orders", { token, key: "one", body: { productId } });
  await sandbox.fail({ kind: "lost_reply", method: "POST", path: "/v1/payment_intents" });
  expect((await order(good)).status).toBe(503);
  await sandbox.recover();
  expect((await order(good)).body.order.status).toBe("paid");
  expect(await booksOf(good.learner)).toEqual(["payment succeeded 4000 usd"]);

  for (const answer of [await order(bad), await order(bad)])
    expect(answer.body).toMatchObject({ status: 402, detail: expect.stringContaining("declined") });
  expect(await booksOf(bad.learner)).toEqual(["payment failed 4000 usd"]);
});

test("lists page by cursor, and nobody can use another's", async () => {
  const [pack, { learner, token }] = [await aPack(), await aCaller()];
  for (const quantity of [1, 2, 3]) await buy(learner, pack, { quantity });
  const other = await issueApiToken(await aLearner());
  for (const list of ["orders", "transactions", "credits"]) {
    const first = await clientOf(token)(`GET /${list}?limit=2`);
    const rest = `GET /${list}?cursor=${first.nextCursor}`;
    const second = await clientOf(token)(rest);
    expect(new Set([...first.data, ...second.data].map(({ id }) => id)).size).toBe(3);
    expect([first.data.length, second.data.length, second.nextCursor]).toEqual([2, 1, null]);
    expect([(await clientOf(other)(`GET /${list}`)).data, (await api(rest, { token: other })).status]).toEqual([
      [],
      400,
    ]);
  }
});

test("includes nest public fields only, with as many queries for three rows as for one", async () => {
  const { learner, token } = await aCaller();
  await db().user.update({ where: { id: learner.id }, data: { role: "instructor" } });
  const seller = { ...learner, role: "instructor" };
  const app = clientOf(token);
  const calls = [
    "GET /orders?include=buyer,product,product.seller",
    "GET /products?include=seller",
    "GET /me?include=products,orders,boughtProducts",
  ];
  async function addRow() {
    await aCourse({ author: seller });
    await buy(learner, await aCourse());
  }
  async function countQueries() {
    // Or their timer could save them in the middle.
    await flushCounts();
    const query = vi.spyOn(pg.Client.prototype, "query").mockClear();
    for (const call of calls) await app(call);
    return query.mock.calls.length;
  }
  await addRow();
  await app("GET /me");
  const forOne = await countQueries();
  await addRow();
  await addRow();
  expect([forOne > 0, await countQueries()]).toEqual([true, forOne]);

  const [{ data: orders }, { data: products }, me] = [await app(calls[0]), await app(calls[1]), await app(calls[2])];
  expect([orders[0].buyer, orders[0].product.seller]).toEqual([
    { id: learner.id, name: "Learner" },
    { id: expect.any(String), name: "Instructor" },
  ]);
  expect(products.map((one) => one.seller.id)).toEqual(products.map((one) => one.sellerId));
  expect([me.products, me.orders, me.boughtProducts].map((list) => list.length)).toEqual([3, 3, 3]);
  expect(me.products.map((one) => one.sellerId)).toEqual(Array(3).fill(learner.id));
  expect(Object.keys((await app("GET /orders")).data[0])).not.toContain("product");
});

test("calls past the limit get 429 with Retry-After, and others go on", async () => {
  const [token, other] = [await issueApiToken(await aLearner()), await issueApiToken(await aLearner())];
  await api("GET /me", { token });
  await db().rateLimit.updateMany({
    where: { key: { startsWith: "apiCallsPerUser" } },
    data: { points: LIMITS.apiCallsPerUser.points - 1 },
  });
  const [last, refused] = [await api("GET /me", { token }), await api("GET /me", { token })];
  expect([last.status, refused.status, (await api("GET /me", { token: other })).status]).toEqual([200, 429, 200]);
  expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
});

test("too many wrong passwords get 429", async () => {
  const guess = () => api("POST /tokens", { body: { email: "nobody@example.com", password: "wrong" } });
  for (let count = 0; count < 10; count++) expect((await guess()).status).toBe(401);
  expect((await guess()).status).toBe(429);
});
