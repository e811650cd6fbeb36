import { expect, test } from "vitest";
import { aLearner, signUpAs, CLIENT, PASSWORD } from "@/test/builders";
import { linkIn } from "@/test/sandbox-controls";
import { sandbox, settle, freshSite } from "@/test/site";
import { db } from "../db/client";
import { authenticate } from "./authenticate";
import { findAccount } from "./find-account";
import { resendVerification, verifyEmail } from "./verify-email";

freshSite();

const customers = async () => (await sandbox.dashboard.customers.list()).data;

test("a new user is a learner with an argon2 hash and one Stripe customer", async () => {
  const { stripeCustomerId } = await aLearner({ email: " Reader@Example.COM ", role: "admin" });
  await settle();
  expect(await db().user.findFirst()).toMatchObject({
    email: "reader@example.com",
    role: "learner",
    passwordHash: expect.stringMatching(/^\$argon2id\$/),
  });
  expect(await customers()).toMatchObject([{ id: stripeCustomerId, email: "reader@example.com" }]);
});

test("two sign-ups with one address, in any letter case, make one user", async () => {
  const results = await Promise.allSettled(["a@example.com", "A@example.com"].map((email) => aLearner({ email })));
  await settle();
  expect(results.map(({ reason }) => reason?.code).sort()).toEqual(["email_taken", undefined]);
  expect(await customers()).toHaveLength(1);
});

test("each bad field gets its own message", async () => {
  await expect(aLearner({ name: "a\r\nBcc: b@example.com", email: "nobody", password: "short" })).rejects.toMatchObject(
    {
      fields: {
        name: expect.stringContaining("line breaks"),
        email: expect.stringContaining("such as"),
        password: expect.stringContaining("8"),
      },
    },
  );
  expect(await db().user.count()).toBe(0);
});

test.each(["down", "error", "rate_limit", "lost_reply"])(
  "with Stripe %s, sign-up works and one customer follows",
  async (kind) => {
    await sandbox.fail({ kind, method: "POST" });
    const learner = await signUpAs();
    expect((await authenticate({ email: learner.email, password: PASSWORD }, CLIENT.address)).id).toBe(learner.id);
    await sandbox.recover();
    await settle();
    expect(await customers()).toMatchObject([{ id: (await findAccount(learner.email)).stripeCustomerId }]);
    expect(await sandbox.mailTo(learner.email)).toHaveLength(1);
  },
);

test("sign-up does not wait for a slow Stripe", async () => {
  await sandbox.fail({ kind: "slow", ms: 5000, times: 1 });
  const learner = await signUpAs();
  expect(learner.stripeCustomerId).toBeNull();
  await settle();
  expect(await customers()).toHaveLength(1);
});

test("a Stripe customer who only shares the email is not taken over", async () => {
  const stranger = await sandbox.dashboard.customers.create({ email: "a@example.com" });
  expect((await aLearner({ email: "a@example.com" })).stripeCustomerId).not.toBe(stranger.id);
});

test("the mailed link verifies the address, and only its hash is stored", async () => {
  const { email } = await aLearner({ name: "<b>Bold</b> & Co" });
  await settle();
  const [mail] = await sandbox.mailTo(email);
  const token = new URL(linkIn(mail)).searchParams.get("token");
  expect(mail.html).toContain("&lt;b&gt;Bold&lt;/b&gt; &amp; Co");
  expect(JSON.stringify([await db().mailToken.findMany(), await db().mail.findMany()])).not.toContain(token);

  expect(await verifyEmail(`${token}x`)).toBe(false);
  expect((await findAccount(email)).emailVerifiedAt).toBeNull();
  expect(await verifyEmail(token)).toBe(true);
  expect((await findAccount(email)).emailVerifiedAt).toBeInstanceOf(Date);
});

test("a new verification link can be asked for five times an hour", async () => {
  const learner = await aLearner();
  for (let count = 0; count < 5; count++) await resendVerification(learner);
  await expect(resendVerification(learner)).rejects.toMatchObject({ code: "rate_limited" });
  await settle();
  expect(await sandbox.mailTo(learner.email)).toHaveLength(6);
});
