import { expect, test } from "vitest";
import {
  aLearner,
  aPlan,
  booksOf,
  changeSettings,
  CLIENT,
  expectBooksToMatchStripe,
  mailSubjects,
  PASSWORD,
} from "@/test/builders";
import { aCourse, aPack, canOpen, checkOut, decideDispute, ordersOf } from "@/test/course-builders";
import { ACCOUNTS, CARDS } from "@/test/sandbox-controls";
import { freshSite, passDays, sandbox, settle } from "@/test/site";
import { deleteAccount } from "../accounts/delete-account";
import { confirmCheckout } from "../billing/confirm-checkout";
import { startCheckout } from "../billing/start-checkout";
import { methodName } from "../cards/describe-card";
import { deleteCourse, priceCourse, publishCourse } from "../courses/edit-course";
import { unlockCourse } from "../credits/unlock-course";
import { db } from "../db/client";
import { descriptorOf } from "./price-purchase";
import { startOrderCheckout } from "./start-order-checkout";

freshSite();

const statusOf = async ({ id }) => (await sandbox.dashboard.checkout.sessions.retrieve(id)).status;

test("a paid Checkout opens the course, tells Stripe what it was for, and is booked and mailed once", async () => {
  const [course, learner] = [await aCourse({ title: "Crème <brûlée> for beginners" }), await aLearner()];
  await sandbox.deliver("hold");
  const checkout = await startOrderCheckout(learner, course);
  expect([await canOpen(learner, course), await ordersOf(learner)]).toEqual([false, []]);
  const { payment_intent } = await sandbox.pay(checkout.id);
  const [{ orderId }] = await Promise.all([confirmCheckout(learner, checkout.id), sandbox.flush("reversed", 3)]);
  await settle();

  expect(await ordersOf(learner)).toMatchObject([
    { id: orderId, status: "paid", quantity: 1, unitAmount: 4900, codes: [] },
  ]);
  expect([await canOpen(learner, course), await booksOf(learner)]).toEqual([true, ["payment succeeded 4900 usd"]]);
  expect(await mailSubjects(learner)).toEqual([`Your receipt for ${course.title}`]);
  expect(await sandbox.dashboard.paymentIntents.retrieve(payment_intent)).toMatchObject({
    description: course.title,
    statement_descriptor_suffix: "Creme brulee for begin",
    receipt_email: learner.email,
  });
  expect(await db().stripeEvent.count({ where: { type: "checkout.session.completed", status: "handled" } })).toBe(1);
});

test("a name with no Latin letter leaves the account's own descriptor", () => {
  expect([descriptorOf("日本語 101"), descriptorOf('"Go"*')]).toEqual([undefined, "Go"]);
});

test("two tabs share one Checkout, other terms close it, and a plan's Checkout is left alone", async () => {
  const [course, learner] = [await aCourse(), await aLearner()];
  const forPlan = await startCheckout(learner, (await aPlan()).price.id);
  const [first, second] = await Promise.all([1, 2].map(() => startOrderCheckout(learner, course)));
  expect(second.id).toBe(first.id);
  const forTeam = await startOrderCheckout(learner, { ...course, quantity: 3 });
  await startCheckout(learner, (await aPlan({ name: "Pro" })).price.id);
  expect(await Promise.all([first, forTeam, forPlan].map(statusOf))).toEqual(["expired", "open", "expired"]);
});

test("a course that is owned is not sold again, even before its webhooks have come", async () => {
  const [course, learner] = [await aCourse(), await aLearner()];
  await sandbox.deliver("drop");
  await sandbox.pay((await startOrderCheckout(learner, course)).id);
  await expect(startOrderCheckout(learner, course)).rejects.toMatchObject({ code: "already_owned" });
  await expect(startOrderCheckout(course.author, course)).rejects.toThrow("You wrote this course");
  expect(await canOpen(learner, course)).toBe(true);
  expect(await statusOf(await startOrderCheckout(learner, { ...course, gift: true }))).toBe("open");
});

test("a decline shows its reason, and paying after it makes the same order paid", async () => {
  const [course, learner] = [await aCourse(), await aLearner()];
  const { id } = await startOrderCheckout(learner, course);
  await sandbox.pay(id, CARDS.noFunds).catch(() => undefined);
  await settle();
  expect(await ordersOf(learner)).toMatchObject([
    { status: "failed", failureReason: expect.stringContaining("insufficient funds") },
  ]);
  await sandbox.pay(id);
  await settle();
  expect(await ordersOf(learner)).toMatchObject([{ status: "paid", failureReason: null }]);
  expect([await booksOf(learner), await mailSubjects(learner)]).toEqual([
    ["payment succeeded 4900 usd"],
    ["Your receipt for Knots"],
  ]);
});

test("case 24: an order keeps the price that was shown, and an old page cannot pay a new one", async () => {
  const [course, learner] = [await aCourse({ amount: "10000", currency: "jpy" }), await aLearner()];
  const { id } = await startOrderCheckout(learner, { ...course, revision: 1 });
  await priceCourse(course.author, course.id, { amount: "99", currency: "usd", creditPrice: "" });
  await expect(startOrderCheckout(await aLearner(), { ...course, revision: 1 })).rejects.toMatchObject({
    code: "price_changed",
  });
  await sandbox.pay(id);
  await settle();
  expect(await ordersOf(learner)).toMatchObject([{ unitAmount: 10000, total: 10000, currency: "jpy" }]);
});

test("case 12: a bank debit is pending, cannot be bought twice, and grants only when it settles", async () => {
  await changeSettings({ allowBankDebits: true });
  const [course, good, bad] = [await aCourse(), await aLearner(), await aLearner()];
  for (const [learner, account] of [
    [good, ACCOUNTS.good],
    [bad, ACCOUNTS.noFunds],
  ]) {
    expect((await checkOut(learner, course, { method: "us_bank_account", account })).status).toBe("pending");
    expect([await canOpen(learner, course), await booksOf(learner)]).toEqual([false, ["payment pending 4900 usd"]]);
    await expect(startOrderCheckout(learner, course)).rejects.toMatchObject({ code: "payment_pending" });
    await expect(unlockCourse(learner, course.slug)).rejects.toMatchObject({ code: "payment_pending" });
  }
  await passDays(5);

  const pending = "Your payment for Knots is on its way";
  expect([await canOpen(good, course), await mailSubjects(good)]).toEqual([true, [pending, "Your receipt for Knots"]]);
  expect(methodName((await ordersOf(good))[0].transactions[0])).toBe("US bank account ending in 6789");
  expect([await canOpen(bad, course), await mailSubjects(bad)]).toEqual([false, ["Payment failed for Knots", pending]]);
  await checkOut(bad, course);
  expect([await canOpen(bad, course), await booksOf(bad)]).toEqual([
    true,
    ["payment failed 4900 usd", "payment succeeded 4900 usd"],
  ]);
});

test("a debit that arrives after its buyer has left is refunded", async () => {
  await changeSettings({ allowBankDebits: true });
  const learner = await aLearner();
  await checkOut(learner, await aPack(), { method: "us_bank_account", account: ACCOUNTS.good });
  await deleteAccount(learner, { password: PASSWORD }, CLIENT.address);
  await passDays(5);
  expect(await ordersOf(learner)).toMatchObject([{ status: "refunded" }]);
});

test("stablecoins and debits work once an admin allows them, and the history names them", async () => {
  const [course, learner] = [await aCourse(), await aLearner()];
  await expect(checkOut(learner, course, { method: "crypto" })).rejects.toThrow();
  await expect(checkOut(learner, course, { method: "us_bank_account", account: ACCOUNTS.good })).rejects.toThrow();
  await changeSettings({ allowCrypto: true });
  const { status, transactions } = await checkOut(learner, course, { method: "crypto" });
  expect([status, methodName(transactions[0])]).toEqual(["paid", "Stablecoin (USDC)"]);
});

test("with Stripe Tax, the order holds the tax and the books the whole charge", async () => {
  await changeSettings({ taxEnabled: true });
  const [course, learner] = [await aCourse({ amount: "100" }), await aLearner()];
  await sandbox.pay((await startOrderCheckout(learner, course)).id, CARDS.good, { country: "DE" });
  await settle();
  expect(await ordersOf(learner)).toMatchObject([{ unitAmount: 10000, tax: 1900, total: 11900 }]);
  await expectBooksToMatchStripe(learner);
});

test("a Checkout that is paid after the course was unlocked, or deleted, is refunded by itself", async () => {
  const [course, gone, learner] = [await aCourse(), await aCourse({ title: "Gone" }), await aLearner()];
  const open = [await startOrderCheckout(learner, course), await startOrderCheckout(learner, { ...gone, gift: true })];
  await checkOut(learner, await aPack());
  await unlockCourse(learner, course.slug);
  await publishCourse(gone.author, gone.id, false);
  await deleteCourse(gone.author, gone.id);
  for (const { id } of open) await sandbox.pay(id);
  await settle();

  expect((await ordersOf(learner)).map(({ name, status }) => `${name} ${status}`).sort()).toEqual([
    "Gone refunded",
    "Knots refunded",
    "Pack paid",
  ]);
  expect(await canOpen(learner, course)).toBe(true);
  expect(await mailSubjects(learner)).toEqual(
    expect.arrayContaining(["We are refunding Knots", "We are refunding Gone"]),
  );
  await expectBooksToMatchStripe(learner);
});

test("case 21: the account's other payments, and another site's orders, make no order", async () => {
  const [course, learner] = [await aCourse(), await aLearner()];
  const { stripePaymentId } = await checkOut(await aLearner(), course);
  const { metadata } = await sandbox.dashboard.paymentIntents.retrieve(stripePaymentId);
  for (const other of [{}, { ...metadata, bursar_site: "another" }]) {
    const payment = {
      amount: 4900,
      currency: "usd",
      customer: learner.stripeCustomerId,
      payment_method: "pm_card_visa",
    };
    await sandbox.dashboard.paymentIntents.create({ ...payment, confirm: true, off_session: true, metadata: other });
  }
  await settle();
  expect([await ordersOf(learner), await booksOf(learner)]).toEqual([[], []]);
});

test("a second copy that is disputed before its refund is refunded once the dispute is won", async () => {
  const [course, learner] = [await aCourse(), await aLearner()];
  const open = await startOrderCheckout(learner, course);
  await checkOut(learner, await aPack());
  await unlockCourse(learner, course.slug);
  await sandbox.pay(open.id, CARDS.disputed);
  await settle();
  const [order] = await ordersOf(learner);
  expect(order).toMatchObject({ name: "Knots", status: "disputed" });
  await decideDispute(order, "winning");
  expect([(await ordersOf(learner))[0].status, await canOpen(learner, course)]).toEqual(["refunded", true]);
});
