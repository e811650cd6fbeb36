import { expect, test } from "vitest";
import { aLearner, attachCard, booksOf, changeSettings, expectBooksToMatchStripe } from "@/test/builders";
import { aCardHolder, aCourse, aPack, buy, canOpen, ordersOf } from "@/test/course-builders";
import { freshSite, passDays, sandbox, settle, eventually } from "@/test/site";
import { creditBalance } from "../credits/ledger";
import { abandonOrder } from "./confirm-order";
import { startOrderCheckout } from "./start-order-checkout";

freshSite();

const statuses = async (learner) => (await ordersOf(learner)).map(({ status }) => status);

test("a double click charges once, and a second purchase charges again", async () => {
  const [pack, learner] = [await aPack(), await aCardHolder()];
  const [first, second] = await Promise.all([1, 2].map(() => buy(learner, pack, { key: "click" })));
  expect([second.id, await creditBalance(learner)]).toEqual([first.id, 50]);
  await buy(learner, pack);
  await settle();
  expect([await creditBalance(learner), (await booksOf(learner)).length]).toEqual([100, 2]);
  await expectBooksToMatchStripe(learner);
});

test("two tabs cannot buy one course twice, by card or beside an open Checkout", async () => {
  const [course, learner] = [await aCourse(), await aCardHolder()];
  const checkout = await startOrderCheckout(learner, course);
  const outcomes = await Promise.allSettled([buy(learner, course), buy(learner, course)]);
  expect(outcomes.map(({ value, reason }) => value?.status ?? reason.code).sort()).toEqual(["already_owned", "paid"]);
  await expect(sandbox.pay(checkout.id)).rejects.toThrow();
  expect(await booksOf(learner)).toEqual(["payment succeeded 4900 usd"]);
});

test("a retry after a lost reply finds the charge, though no webhook came", async () => {
  const [pack, learner] = [await aPack(), await aCardHolder()];
  await sandbox.deliver("drop");
  await sandbox.fail({ kind: "lost_reply", method: "POST", path: "/v1/payment_intents" });
  await expect(buy(learner, pack, { key: "click" })).rejects.toThrow("may have gone through");
  await sandbox.recover();
  await sandbox.moveClock({ days: 2 });
  await expect(startOrderCheckout(learner, pack, "click")).rejects.toThrow("did go through");
  expect((await buy(learner, pack, { key: "click" })).status).toBe("paid");
  expect((await sandbox.dashboard.charges.list({ customer: learner.stripeCustomerId })).data).toHaveLength(1);
});

test("a decline says why and grants nothing, and the same form then works with another card", async () => {
  const [course, learner] = [await aCourse(), await aCardHolder("pm_card_chargeCustomerFail")];
  await expect(buy(learner, course, { key: "form" })).rejects.toThrow("Your card was declined. Nothing was charged.");
  expect(await canOpen(learner, course)).toBe(false);
  await buy(learner, course, { key: "form", card: await attachCard(learner) });
  expect(await booksOf(learner)).toEqual(["payment failed 4900 usd", "payment succeeded 4900 usd"]);
});

test("an order that waits for 3-D Secure gives way to another try, to giving up, and to time", async () => {
  const [course, learner] = [await aCourse(), await aCardHolder("pm_card_authenticationRequired")];
  await buy(learner, course);
  const second = await buy(learner, course);
  expect([await statuses(learner), await canOpen(learner, course)]).toEqual([["pending", "failed"], false]);
  await abandonOrder(learner, second.id);
  await buy(learner, course);
  await passDays(1.1);
  await eventually(async () => expect(await statuses(learner)).toEqual(["failed", "failed", "failed"]));
  const { data } = await sandbox.dashboard.paymentIntents.list({ customer: learner.stripeCustomerId });
  expect(data.map(({ status }) => status)).toEqual(Array(3).fill("canceled"));
});

test("what cannot be charged is refused with its cause, before Stripe is written to", async () => {
  const [course, pack, dear] = [await aCourse(), await aPack(), await aPack({ amount: "600000" })];
  const [learner, other, cardless] = [await aCardHolder(), await aCardHolder(), await aLearner()];
  await settle();
  const { writes } = await sandbox.requests();
  await expect(buy(learner, course, { card: other.card })).rejects.toThrow("not on your account");
  await expect(buy(cardless, course)).rejects.toThrow("no saved card");
  await expect(buy(learner, pack, { gift: true })).rejects.toThrow("Only a course");
  await expect(buy(learner, dear, { quantity: 2 })).rejects.toThrow("Buy at most 1");
  await changeSettings({ taxEnabled: true });
  await expect(buy(learner, course)).rejects.toMatchObject({ code: "checkout_needed" });
  expect((await sandbox.requests()).writes).toBe(writes);
});
