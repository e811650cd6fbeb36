import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { aLearner, theAdmin } from "@/test/builders";
import { aCardHolder, aCourse, buy, PAGE, refundAtStripe } from "@/test/course-builders";
import { freshSite } from "@/test/site";
import { db } from "../db/client";
import { exportOrders, exportTransactions } from "./export-books";
import { listAllOrders, listAllTransactions } from "./list-books";

freshSite();

async function read(exporter, filters = {}) {
  const bytes = Buffer.from(await new Response(await exporter(await theAdmin(), filters)).arrayBuffer());
  expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  return parse(bytes, { columns: true, bom: true, record_delimiter: "\r\n" });
}

test("the files hold what the filters match, with signed amounts and with formulas as text", async () => {
  const [admin, buyer] = [await theAdmin(), await aCardHolder()];
  await db().user.update({ where: { id: buyer.id }, data: { name: "@Ünï, 日" } });
  const order = await buy(buyer, await aCourse({ title: '=HYPERLINK("x")' }));
  await refundAtStripe(order, 1050);
  await buy(buyer, await aCourse({ title: "-Yen", amount: "5000", currency: "jpy" }));
  await buy(await aCardHolder("pm_card_chargeCustomerFail"), await aCourse()).catch(() => undefined);

  expect(await read(exportTransactions, { q: "nï", currency: "usd" })).toMatchObject([
    { Kind: "refund", Amount: "-10.50", Moved: "-10.50", Description: '\'=HYPERLINK("x")', Name: "'@Ünï, 日" },
    {
      Kind: "payment",
      Amount: "49.00",
      Method: "Visa ending in 4242",
      "Time (UTC)": expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/),
    },
  ]);
  expect(await read(exportTransactions, { status: "failed" })).toMatchObject([{ Amount: "49.00", Moved: "0.00" }]);
  expect(await read(exportOrders, { status: "paid" })).toMatchObject([
    { Product: "'-Yen", Total: "5000" },
    { Total: "49.00", Refunded: "10.50" },
  ]);

  const count = async (list, filters) => (await list(admin, filters, PAGE)).rows.length;
  expect([
    await count(listAllTransactions, { q: order.stripePaymentId }),
    await count(listAllOrders, { q: "yen" }),
    await count(listAllOrders, { to: "2020-01-01" }),
  ]).toEqual([2, 1, 0]);
  await expect(exportOrders(admin, { from: "yesterday" })).rejects.toThrow("Enter a date");
});

test("rows that share one moment come out once each, across the file's batches", async () => {
  const { id } = await aLearner();
  await db().$executeRaw`
    INSERT INTO "Transaction" (id, "stripeId", "stripePaymentId", "userId", kind, status, amount, currency, description, "occurredAt")
    SELECT md5(n::text), n, n, ${id}, 'payment', 'succeeded', n, 'usd', '', date '2026-01-01' + n % 2 FROM generate_series(1, 4500) n`;
  const rows = await read(exportTransactions);
  expect([rows.length, new Set(rows.map((row) => row["Stripe id"])).size]).toEqual([4500, 4500]);
});
