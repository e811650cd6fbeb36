import { expect, test } from "vitest";
import { aLearner, changeSettings, theAdmin } from "@/test/builders";
import {
  aCardHolder,
  aCourse,
  aPack,
  buy,
  decideDispute,
  dispute,
  ordersOf,
  PAGE,
  refundAtStripe,
} from "@/test/course-builders";
import { CARDS } from "@/test/sandbox-controls";
import { freshSite, sandbox, settle } from "@/test/site";
import { unlockCourse } from "../credits/unlock-course";
import { db } from "../db/client";
import { startOrderCheckout } from "../orders/start-order-checkout";
import { listSales } from "./list-sales";
import { loadStatement } from "./statement";
import { statementCsv } from "./statement-csv";

freshSite();

test("a seller's statement has their own sales, by currency, less refunds and standing disputes", async () => {
  const dollars = await aCourse();
  const { author } = dollars;
  const [yen, others] = [await aCourse({ title: "Yen", amount: "5000", currency: "jpy", author }), await aCourse()];
  const [buyer, spender] = [await aCardHolder(), await aCardHolder()];
  await refundAtStripe(await buy(buyer, dollars, { quantity: 2 }), 1000);
  await dispute(await buy(buyer, dollars));
  const won = await buy(buyer, yen);
  await dispute(won);
  await decideDispute(won, "winning");
  await buy(buyer, others);
  await buy(await aCardHolder("pm_card_chargeCustomerFail"), dollars).catch(() => undefined);
  await buy(spender, await aPack());
  await unlockCourse(spender, yen.slug);

  const statement = await loadStatement(author);
  expect(statement.totals).toEqual([
    { currency: "jpy", sales: 5000, refunds: 0, disputes: 0, tax: 0, net: 5000 },
    { currency: "usd", sales: 14700, refunds: 1000, disputes: 4900, tax: 0, net: 8800 },
  ]);
  expect(statement.products).toMatchObject([
    { name: "Knots", sold: 3 },
    { name: "Yen", sold: 1 },
  ]);
  expect(statement.unlocks).toMatchObject([{ title: "Yen", count: 1, credits: 30 }]);
  expect([(await listSales(author, PAGE)).rows.length, (await listSales(others.author, PAGE)).rows.length]).toEqual([
    3, 1,
  ]);

  expect(await loadStatement(await theAdmin(), author.id)).toEqual(statement);
  for (const read of [loadStatement, statementCsv])
    await expect(read(others.author, author.id)).rejects.toMatchObject({ code: "not_found" });
});

test("refunds in parts take back exactly the tax, and the CSV keeps a buyer's name as text", async () => {
  await changeSettings({ taxEnabled: true });
  const [course, buyer] = [await aCourse({ amount: "10" }), await aLearner()];
  await db().user.update({ where: { id: buyer.id }, data: { name: '=1+1;"é"' } });
  await sandbox.pay((await startOrderCheckout(buyer, course)).id, CARDS.good, { country: "DE" });
  await settle();
  const [order] = await ordersOf(buyer);
  for (const amount of [397, 397, 396]) await refundAtStripe(order, amount);
  expect((await loadStatement(course.author)).totals).toMatchObject([{ sales: 1190, refunds: 1190, tax: 0, net: 0 }]);

  const csv = Buffer.from(await new Response(await statementCsv(course.author)).arrayBuffer()).toString();
  const [header, ...lines] = csv.trimEnd().split("\r\n");
  expect(header).toBe("\ufeffTime (UTC),Kind,Order,Description,Buyer,Currency,Amount,Tax,Net");
  expect(lines.map((line) => line.split(",Knots,")[1])).toEqual(
    ["11.90,1.90,10.00", "-3.97,-0.63,-3.34", "-3.97,-0.64,-3.33", "-3.96,-0.63,-3.33"].map(
      (figures) => `"'=1+1;""é""",USD,${figures}`,
    ),
  );
});
