import { expect, test } from "vitest";
import { aLearner } from "@/test/builders";
import {
  aCardHolder,
  aCourse,
  buy,
  canOpen,
  decideDispute,
  dispute,
  ordersOf,
  refundAtStripe,
} from "@/test/course-builders";
import { freshSite, sandbox, settle } from "@/test/site";
import { formatGiftCode, readGiftCode } from "./gift-codes";
import { redeemGift } from "./redeem-gift";

freshSite();

async function aGift(terms) {
  const [course, buyer] = [await aCourse(), await aCardHolder()];
  const order = await buy(buyer, course, terms);
  return { course, buyer, order, codes: (await ordersOf(buyer))[0].codes.map(({ code }) => formatGiftCode(code)) };
}

test("a gift yields a mailed code that opens the course for one person, and not for its buyer", async () => {
  const { course, buyer, codes } = await aGift({ gift: true });
  await settle();
  expect((await sandbox.mailTo(buyer.email)).find(({ subject }) => subject.includes("receipt")).text).toContain(
    `/redeem?code=${codes[0]}`,
  );
  const friends = [await aLearner(), await aLearner(), await aLearner()];
  const outcomes = await Promise.allSettled(friends.map((friend) => redeemGift(friend, codes[0])));
  expect(outcomes.flatMap(({ reason }) => reason?.message ?? [])).toEqual(
    Array(2).fill("This code has been used already."),
  );
  expect((await Promise.all([buyer, ...friends].map((one) => canOpen(one, course)))).filter(Boolean)).toHaveLength(1);
});

test("a quantity yields that many codes, and an owner uses none up", async () => {
  const { course, buyer, order, codes } = await aGift({ quantity: 3 });
  expect([new Set(codes).size, order.total]).toEqual([3, 14700]);
  await redeemGift(buyer, codes[0]);
  await redeemGift(buyer, codes[0]);
  await expect(redeemGift(buyer, codes[1])).rejects.toMatchObject({ code: "already_owned" });
  const friend = await aLearner();
  await redeemGift(friend, codes[1]);
  expect([await canOpen(buyer, course), await canOpen(friend, course)]).toEqual([true, true]);
});

test("codes, used or not, outlast a partial refund, rest during a dispute, and end with a full refund", async () => {
  const { course, order, codes } = await aGift({ quantity: 3 });
  const [early, late, last] = [await aLearner(), await aLearner(), await aLearner()];
  await refundAtStripe(order, 4900);
  await redeemGift(early, codes[0]);

  await dispute(order);
  expect(await canOpen(early, course)).toBe(false);
  await expect(redeemGift(late, codes[1])).rejects.toThrow("payment for it was disputed");
  await decideDispute(order, "winning");
  await redeemGift(late, codes[1]);
  expect([await canOpen(early, course), await canOpen(late, course)]).toEqual([true, true]);

  await refundAtStripe(order);
  expect([await canOpen(early, course), await canOpen(late, course)]).toEqual([false, false]);
  await expect(redeemGift(last, codes[2])).rejects.toThrow("payment for it was refunded");
});

test("guessing is cut off", async () => {
  const learner = await aLearner();
  for (let count = 0; count < 20; count++)
    await expect(redeemGift(learner, "A".repeat(16))).rejects.toThrow("no such code");
  await expect(redeemGift(learner, "A".repeat(16))).rejects.toMatchObject({ code: "rate_limited" });
});

test("a code is read however it was typed", () => {
  const typed = [
    "10AB-CDEF-GHJK-MNPQ",
    " loab cdef ghjk mnpq.",
    "IOAB–CDEF–GHJK–MNPQ",
    "http://localhost/redeem?code=10AB-CDEF-GHJK-MNPQ",
  ];
  expect(typed.map(readGiftCode)).toEqual(Array(4).fill("10ABCDEFGHJKMNPQ"));
  expect(["", "10AB-CDEF", "U".repeat(16), "\0".repeat(16)].map(readGiftCode)).toEqual(Array(4).fill(null));
});
