import { expect, test } from "vitest";
import { aLearner, CLIENT, mailSubjects, PASSWORD } from "@/test/builders";
import { linkIn } from "@/test/sandbox-controls";
import { sandbox, settle, freshSite } from "@/test/site";
import { db } from "../db/client";
import { actorOfApiToken, issueApiToken } from "./api-tokens";
import { authenticate } from "./authenticate";
import { changePassword } from "./change-password";
import { promoteToAdmin } from "./create-admin";
import { requestPasswordReset, resetPassword } from "./reset-password";
import { readerOfSession, startSession } from "./sessions";

const actorOfSession = async (id) => (await readerOfSession(id)).actor;

freshSite();

const NEW_PASSWORD = "battery staple";
const signIn = ({ email }, password) => authenticate({ email, password }, CLIENT.address);
const reset = (token) => resetPassword({ token, password: NEW_PASSWORD }, CLIENT.address);

async function mailedToken({ email }, subject) {
  await settle();
  const mail = (await sandbox.mailTo(email)).findLast((one) => one.subject.startsWith(subject));
  return new URL(linkIn(mail)).searchParams.get("token");
}

async function resetToken(learner) {
  await requestPasswordReset({ email: learner.email }, CLIENT.address);
  return mailedToken(learner, "Reset");
}

test("a change keeps this device and ends other sessions, API tokens and reset links", async () => {
  const learner = await aLearner();
  const [here, elsewhere] = [await startSession(learner), await startSession(learner)];
  const [apiToken, link] = [await issueApiToken(learner), await resetToken(learner)];

  await changePassword(
    learner,
    { currentPassword: PASSWORD, newPassword: NEW_PASSWORD },
    { ...CLIENT, sessionId: here },
  );

  expect((await actorOfSession(here)).id).toBe(learner.id);
  expect([await actorOfSession(elsewhere), await actorOfApiToken(apiToken)]).toEqual([null, null]);
  await expect(reset(link)).rejects.toMatchObject({ code: "link_expired" });
  await expect(signIn(learner, PASSWORD)).rejects.toMatchObject({ code: "wrong_password" });
  await settle();
  expect(await mailSubjects(learner)).toContain("Your password was changed");
});

test("a sign-in with the old password that ends after the change gives no session", async () => {
  const learner = await aLearner();
  const slow = await signIn(learner, PASSWORD);
  await changePassword(learner, { currentPassword: PASSWORD, newPassword: NEW_PASSWORD }, CLIENT);
  expect(await actorOfSession(await startSession(slow))).toBeNull();
  expect(await actorOfApiToken(await issueApiToken(slow))).toBeNull();
});

test("a change needs the current password", async () => {
  const change = changePassword(await aLearner(), { currentPassword: "wrong", newPassword: NEW_PASSWORD }, CLIENT);
  await expect(change).rejects.toMatchObject({ fields: { currentPassword: "This is not your current password." } });
});

test("a reset link works once, signs out every device and lifts a lock-out", async () => {
  const learner = await aLearner();
  const session = await startSession(learner);
  await Promise.allSettled(Array.from({ length: 11 }, () => signIn(learner, "wrong")));
  const token = await resetToken(learner);

  const results = await Promise.allSettled([reset(token), reset(token)]);
  expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  expect(await actorOfSession(session)).toBeNull();
  expect((await signIn(learner, NEW_PASSWORD)).emailVerifiedAt).toBeInstanceOf(Date);
});

test("neither an expired link nor a verification link resets a password", async () => {
  const learner = await aLearner();
  await expect(reset(await mailedToken(learner, "Verify"))).rejects.toMatchObject({ code: "link_expired" });
  const token = await resetToken(learner);
  await db().$executeRaw`UPDATE "MailToken" SET "expiresAt" = "expiresAt" - interval '1 hour'`;
  await expect(reset(token)).rejects.toMatchObject({ code: "link_expired" });
});

test("a reset for an unknown address mails nobody and is limited like any other", async () => {
  const request = () => requestPasswordReset({ email: "nobody@example.com" }, CLIENT.address);
  for (let count = 0; count < 5; count++) await request();
  await expect(request()).rejects.toMatchObject({ code: "rate_limited" });
  expect(await db().mail.count()).toBe(0);
});

test("whoever signed up with the operator's address is locked out when it is promoted", async () => {
  const squatter = await aLearner();
  const session = await startSession(squatter);
  await promoteToAdmin({ email: squatter.email, name: "Admin", password: NEW_PASSWORD });
  expect(await actorOfSession(session)).toBeNull();
  expect((await signIn(squatter, NEW_PASSWORD)).role).toBe("admin");
});
