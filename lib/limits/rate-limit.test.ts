import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { api } from "@/test/api-client";
import { aLearner, aSubscriber, CLIENT, signUpAs, theAdmin } from "@/test/builders";
import { aCardHolder, aPack, buy } from "@/test/course-builders";
import { freshSite, sandbox } from "@/test/site";
import { issueApiToken } from "../accounts/api-tokens";
import { authenticate } from "../accounts/authenticate";
import { exportData } from "../accounts/export-data";
import { requestPasswordReset } from "../accounts/reset-password";
import { spendCode } from "../accounts/two-step/codes";
import { resendVerification } from "../accounts/verify-email";
import { cancelSubscription } from "../billing/cancel-subscription";
import { openPortal } from "../billing/open-portal";
import { exportTransactions } from "../books/export-books";
import { attachCard, startAddingCard } from "../cards/add-card";
import { lookUpCode } from "../coupons/find-code";
import { db } from "../db/client";
import { uploadMedia } from "../media/upload-media";
import { redeemGift } from "../orders/redeem-gift";
import { LIMITS } from "./rate-limit";

freshSite();

const { address } = CLIENT;
const guess = ({ email }) => authenticate({ email, password: "a wrong one" }, address);
const callApi = async (options) => Promise.reject((await api("GET /tokens", options)).body);

/** For each limit, a call that it counts. */
const CALLS = {
  signUpsPerAddress: () => signUpAs(),
  wrongPasswordsPerAddress: guess,
  wrongPasswordsPerAccountAndAddress: guess,
  wrongPasswordsPerAccount: guess,
  wrongSignInCodesPerUser: ({ id }) => spendCode(id, "000000"),
  wrongSignInCodesPerUserAndDay: ({ id }) => spendCode(id, "000000"),
  resetsPerAddress: () => requestPasswordReset({ email: `${crypto.randomUUID()}@example.com` }, address),
  resetsPerAccount: ({ email }) => requestPasswordReset({ email }, address),
  verificationsPerUser: resendVerification,
  billingActionsPerUser: openPortal,
  newCardsPerUser: (learner) => startAddingCard(learner, address),
  newCardsPerAddress: async () => startAddingCard(await aLearner(), address),
  declinesPerUser: (learner) => attachCard(learner, "pm_card_chargeDeclined", address),
  wrongCodesPerAddress: () => lookUpCode(null, "WRONG", address),
  downloadsPerUser: exportData,
  wrongGiftCodesPerUser: (learner) => redeemGift(learner, "WRONG"),
  exportsPerUser: async () => exportTransactions(await theAdmin(), {}),
  uploadsPerUser: async () => uploadMedia(await theAdmin(), {}, []),
  apiCallsPerUser: async (learner) => callApi({ token: await issueApiToken(learner) }),
  apiCallsPerAddress: () => callApi({}),
};

const wind = (name, points) =>
  db().rateLimit.updateMany({ where: { key: { startsWith: `${name}:` } }, data: { points } });

test("each limit lets its last call through and refuses the next", async () => {
  for (const [name, { points }] of Object.entries(LIMITS)) {
    const learner = await aLearner();
    const isRefused = () =>
      CALLS[name](learner).then(
        () => false,
        ({ code }) => code === "rate_limited",
      );
    await isRefused();
    await wind(name, points - 1);
    expect([await isRefused(), await isRefused()], name).toEqual([false, true]);
    await db().rateLimit.deleteMany();
  }
});

test("docs/limits.md has each limit's figure", () => {
  const rows = readFileSync("docs/limits.md", "utf8").split("\n");
  const SPANS = { 60: "a minute", 600: "in 10 minutes", 900: "in 15 minutes", 3600: "an hour", 86400: "a day" };
  for (const [name, { points, duration }] of Object.entries(LIMITS))
    expect(
      rows.find((row) => row.includes(`\`${name}\``)),
      name,
    ).toContain(`| ${points.toLocaleString("en-US")} ${SPANS[duration]} `);
});

test("after ten declines no card is tried, however many come at once, but the learner can still cancel", async () => {
  const [learner, pack] = [await aSubscriber(), await aPack()];
  const { id: card } = await sandbox.dashboard.paymentMethods.attach("pm_card_chargeCustomerFail", {
    customer: learner.stripeCustomerId,
  });
  await expect(buy(learner, pack, { card })).rejects.toMatchObject({ code: "card_declined" });
  await wind("declinesPerUser", 8);
  const tries = await Promise.all([1, 2, 3, 4].map(() => buy(learner, pack, { card }).catch(({ code }) => code)));
  expect(tries.sort()).toEqual(["card_declined", "card_declined", "rate_limited", "rate_limited"]);
  await cancelSubscription(learner, {});
  expect(await buy(await aCardHolder(), pack)).toMatchObject({ status: "paid" });
});
