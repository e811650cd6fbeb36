import { expect, test } from "vitest";
import {
  aCardHolder,
  aCourse,
  aPack,
  buy,
  canOpen,
  decideDispute,
  dispute,
  PAGE,
  refundAtStripe,
} from "@/test/course-builders";
import { freshSite } from "@/test/site";
import { db } from "../db/client";
import { creditBalance, listCreditEntries } from "./ledger";
import { unlockCourse } from "./unlock-course";

freshSite();

const ledgerOf = async (learner) =>
  (await listCreditEntries(learner, PAGE)).rows.map(({ reason, credits }) => `${reason} ${credits}`).reverse();

test("spends at the same moment cannot overdraw, and a double click spends once", async () => {
  const learner = await aCardHolder();
  const courses = [await aCourse(), await aCourse(), await aCourse()];
  await buy(learner, await aPack());
  const outcomes = await Promise.allSettled([...courses, ...courses].map(({ slug }) => unlockCourse(learner, slug)));
  expect(outcomes.map(({ value, reason }) => value ?? reason.code).sort()).toEqual([
    20,
    20,
    ...Array(4).fill("too_few_credits"),
  ]);
  expect(await ledgerOf(learner)).toEqual(["purchase 50", "unlock -30"]);
  expect((await Promise.all(courses.map((course) => canOpen(learner, course)))).filter(Boolean)).toHaveLength(1);
});

test("nothing is spent at a price that was not shown, on a course without one, or on one that is owned", async () => {
  const [learner, course, cashOnly] = [await aCardHolder(), await aCourse(), await aCourse({ creditPrice: "" })];
  await buy(learner, await aPack());
  await expect(unlockCourse(learner, course.slug, 10)).rejects.toThrow("It now costs 30 credits");
  await expect(unlockCourse(learner, cashOnly.slug)).rejects.toThrow("do not unlock");
  await buy(learner, course);
  await expect(unlockCourse(learner, course.slug)).rejects.toMatchObject({ code: "already_owned" });
  expect(await creditBalance(learner)).toBe(50);
});

test("credits that are taken back close the newest courses that they unlocked, until the balance is made good", async () => {
  const [learner, pack, older, newer] = [await aCardHolder(), await aPack(), await aCourse(), await aCourse()];
  const [first, second] = [await buy(learner, pack), await buy(learner, pack)];
  for (const { slug } of [older, newer]) await unlockCourse(learner, slug);
  const state = async () => [
    await creditBalance(learner),
    await canOpen(learner, older),
    await canOpen(learner, newer),
  ];

  await refundAtStripe(first, 1000);
  expect(await state()).toEqual([40, true, true]);
  await refundAtStripe(first);
  expect(await state()).toEqual([-10, true, false]);
  await dispute(second);
  expect(await state()).toEqual([-60, false, false]);
  await decideDispute(second, "winning");
  expect(await state()).toEqual([-10, true, false]);
  await buy(learner, pack);
  expect(await state()).toEqual([40, true, true]);
  expect((await ledgerOf(learner)).slice(4)).toEqual(["refund -50", "dispute -50", "restored 50", "purchase 50"]);

  await expect(db().creditEntry.deleteMany()).rejects.toThrow("never changed or deleted");
});

test("a course that is bought while its unlock is closed is not paid for in credits as well", async () => {
  const [learner, course] = [await aCardHolder(), await aCourse()];
  const order = await buy(learner, await aPack());
  await unlockCourse(learner, course.slug);
  await dispute(order);
  await buy(learner, course);
  await decideDispute(order, "winning");
  expect([await creditBalance(learner), await canOpen(learner, course)]).toEqual([50, true]);
});
