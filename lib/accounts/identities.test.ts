import { expect, test } from "vitest";
import { aLearner, CLIENT, mailSubjects, theAdmin } from "@/test/builders";
import { freshSite, settle } from "@/test/site";
import { db } from "../db/client";
import { authenticate, hasPassword } from "./authenticate";
import { findAccount } from "./find-account";
import { accountOfIdentity } from "./identities";
import { issueMailToken } from "./mail-tokens";
import { resetPassword } from "./reset-password";

freshSite();

const arrive = (email, more = {}) =>
  accountOfIdentity({ iss: "https://id.example.com", sub: "1", email, email_verified: true, ...more }, CLIENT);
const reset = async ({ id, email }) =>
  resetPassword(
    { token: await issueMailToken(id, email, "reset_password"), password: "battery staple" },
    CLIENT.address,
  );

test("a newcomer gets one account, with a Stripe customer and no password, and is known by their id from then on", async () => {
  const [first, second] = await Promise.all([1, 2].map(() => arrive("New@Example.com", { name: "Line\nbreak" })));
  expect([first.id, first.name, await hasPassword(first)]).toEqual([second.id, "new", false]);
  await expect(authenticate({ email: first.email, password: "anything" }, "")).rejects.toMatchObject({
    code: "wrong_password",
  });
  expect(await arrive((await theAdmin()).email)).toMatchObject({ id: first.id, role: "learner" });
  await settle();
  expect((await findAccount("new@example.com")).stripeCustomerId).toMatch(/^cus_/);
});

test("an email that the provider has not verified links to nothing and makes nothing", async () => {
  const { email } = await theAdmin();
  for (const email_verified of [false, "false", undefined])
    for (const address of [email, "new@example.com"])
      await expect(arrive(address, { email_verified })).rejects.toMatchObject({ code: "unverified_there" });
  expect([await db().user.count(), await db().identity.count()]).toEqual([1, 0]);
});

test("an account is linked only once its own address is verified, and its owner is told", async () => {
  const learner = await aLearner();
  await expect(arrive(learner.email)).rejects.toMatchObject({ code: "unverified_here" });
  await reset(learner);
  expect((await arrive(learner.email)).id).toBe(learner.id);
  await settle();
  expect(await mailSubjects(learner)).toContain("Your account has a new way to sign in");
});

test("an imported member claims their account by it", async () => {
  const { id, email } = await db().user.create({
    data: { email: "old@example.com", name: "Old", passwordHash: "", claimed: false },
  });
  expect(await arrive(email)).toMatchObject({ id, claimed: true, emailVerifiedAt: expect.any(Date) });
});

test("a reset closes a link that was made under another address", async () => {
  const { id } = await arrive("thief@example.com");
  await reset(await db().user.update({ where: { id }, data: { email: "owner@example.com" } }));
  expect((await arrive("thief@example.com")).id).not.toBe(id);
});
