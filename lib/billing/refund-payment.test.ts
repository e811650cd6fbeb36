import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import {
  aLearner,
  aSubscriber,
  booksOf,
  expectBooksToMatchStripe,
  inStripe,
  isPremium,
  mailSubjects,
  theAdmin,
} from "@/test/builders";
import { aCourse, canOpen, checkOut, dispute, ordersOf, refundAtStripe } from "@/test/course-builders";
import { CARDS } from "@/test/sandbox-controls";
import { freshSite, passDays, sandbox, settle } from "@/test/site";
import { findPayment, refundable } from "../books/find-payment";
import { db } from "../db/client";
import { refundPayment } from "./refund-payment";

freshSite();

/** The form for a learner's first payment, as its page renders it now. */
async function refundForm(learner) {
  const admin = await theAdmin();
  const { id } = await db().transaction.findFirst({ where: { userId: learner.id }, orderBy: { id: "asc" } });
  const hidden = {
    transactionId: id,
    draftId: randomUUID(),
    left: refundable((await findPayment(admin, id)).movements).amount,
  };
  return (amount, cancel = false) => refundPayment(admin, { ...hidden, amount, cancel });
}

async function aBuyer(card?) {
  const [course, learner] = [await aCourse(), await aLearner()];
  return { course, learner, order: await checkOut(learner, course, { card }) };
}

test("each refund has its own transaction, and only the last cent closes the course, which can be bought again", async () => {
  const { course, learner } = await aBuyer();
  const send = await refundForm(learner);
  await Promise.all([send("48,99"), send("48,99")]);
  expect([await canOpen(learner, course), (await ordersOf(learner))[0].status]).toEqual([true, "paid"]);
  await (
    await refundForm(learner)
  )("$0.01");
  expect([await canOpen(learner, course), (await ordersOf(learner))[0].status]).toEqual([false, "refunded"]);
  await settle();
  expect(await booksOf(learner)).toEqual([
    "payment succeeded 4900 usd",
    "refund succeeded 4899 usd",
    "refund succeeded 1 usd",
  ]);
  expect(await mailSubjects(learner)).toEqual(["Refund: $0.01", "Refund: $48.99", "Your receipt for Knots"]);

  await checkOut(learner, course);
  expect(await canOpen(learner, course)).toBe(true);
  await expectBooksToMatchStripe(learner);
});

test("too much, nothing, a form that is out of date and a disputed payment are refused", async () => {
  const { learner, order } = await aBuyer();
  const send = await refundForm(learner);
  for (const amount of ["49.01", "0"]) await expect(send(amount)).rejects.toThrow("at most $49.00");
  await expect(send("ten")).rejects.toThrow("Enter an amount");
  await sandbox.deliver("drop");
  await refundAtStripe(order, 1000);
  await expect(send("10")).rejects.toMatchObject({ code: "quote_changed" });
  const fresh = await refundForm(learner);
  await dispute(order);
  await expect(fresh("10")).rejects.toMatchObject({ code: "quote_changed" });
  expect((await sandbox.dashboard.refunds.list()).data).toHaveLength(1);
});

test("a form that is sent again after a lost reply refunds once", async () => {
  const { learner } = await aBuyer();
  const send = await refundForm(learner);
  await sandbox.fail({ kind: "lost_reply", method: "POST", path: "/v1/refunds" });
  await expect(send("10")).rejects.toThrow("may have been made");
  await sandbox.recover();
  await Promise.all([send("10"), send("10")]);
  expect(await db().auditEntry.count({ where: { action: "Refunded a payment" } })).toBe(1);
  expect(await booksOf(learner)).toEqual(["payment succeeded 4900 usd", "refund succeeded 1000 usd"]);
});

test("a refund closes the course while it is pending, and opens it again if it fails", async () => {
  const admin = await theAdmin();
  const [slow, failing] = [await aBuyer(CARDS.refundPends), await aBuyer(CARDS.refundFails)];
  for (const { learner, course, order } of [slow, failing]) {
    await refundAtStripe(order);
    expect(await canOpen(learner, course)).toBe(false);
  }
  expect((await booksOf(slow.learner))[1]).toBe("refund pending 4900 usd");
  await passDays(10);
  expect([(await booksOf(slow.learner))[1], await canOpen(slow.learner, slow.course)]).toEqual([
    "refund succeeded 4900 usd",
    false,
  ]);
  expect([(await booksOf(failing.learner))[1], await canOpen(failing.learner, failing.course)]).toEqual([
    "refund failed 4900 usd",
    true,
  ]);
  expect(await mailSubjects(failing.learner)).toContain("Your refund of $49.00 failed");
  expect(await mailSubjects(admin)).toEqual(["A refund failed: $49.00 for Knots"]);
});

test("a subscription outlasts a refund, unless the admin cancels it as well", async () => {
  const learner = await aSubscriber();
  await (
    await refundForm(learner)
  )("5");
  expect(await isPremium(learner)).toBe(true);
  await (
    await refundForm(learner)
  )("10", true);
  expect([await isPremium(learner), (await inStripe(learner)).status]).toEqual([false, "canceled"]);
  await expectBooksToMatchStripe(learner);
});
