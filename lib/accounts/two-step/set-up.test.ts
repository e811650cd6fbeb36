import { TOTP } from "otpauth";
import { expect, test } from "vitest";
import { api } from "@/test/api-client";
import { aLearner, CLIENT, mailSubjects, PASSWORD, theAdmin } from "@/test/builders";
import { freshSite, settle, useSettings } from "@/test/site";
import { db } from "../../db/client";
import { requireAdmin } from "../actor";
import { actorOfApiToken, issueApiToken } from "../api-tokens";
import { findAccount } from "../find-account";
import { confirmSession, readerOfSession, startSession } from "../sessions";
import { beginTwoStep, loadTwoStep, renewRecoveryCodes, resetTwoStep, turnOffTwoStep, turnOnTwoStep } from "./set-up";

freshSite();

const actorOf = async (session) => (await readerOfSession(session)).actor;
const WRONG = { code: "code_needed" };

/** `codeIn(n)` is what the app shows n half minutes from now. Turning it on has used up the present one. */
async function withTwoStep(sessionId?) {
  const admin = await theAdmin();
  await beginTwoStep(admin);
  const { secret } = await loadTwoStep(admin);
  const now = Date.now();
  const codeIn = (periods) => new TOTP({ secret }).generate({ timestamp: now + periods * 30_000 });
  const recovery = await turnOnTwoStep(admin, { password: PASSWORD, twoStepCode: codeIn(0) }, { ...CLIENT, sessionId });
  return { account: await findAccount(admin.email), secret, codeIn, recovery };
}

test("a session opens nothing until its code is given, and a code works once", async () => {
  const { account, codeIn } = await withTwoStep();
  const [session, second] = [await startSession(account), await startSession(account)];
  for (const code of [codeIn(0), codeIn(4), "", "nonsense"])
    await expect(confirmSession(session, code)).rejects.toMatchObject(WRONG);
  expect(await actorOf(session)).toBeNull();

  const tries = await Promise.allSettled(
    [session, second].map((id) => confirmSession(id, codeIn(1).replace(/^.../, "$& "))),
  );
  expect(tries.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  expect([await actorOf(session), await actorOf(second)].filter(Boolean)).toMatchObject([{ id: account.id }]);
});

test("the API asks for the code too, but not of someone with the wrong password", async () => {
  const { account, recovery } = await withTwoStep();
  const ask = async (more) =>
    (await api("POST /tokens", { body: { email: account.email, password: PASSWORD, ...more } })).body;
  expect(await ask({ password: "a wrong one" })).toMatchObject({ code: "wrong_password" });
  expect(await ask({})).toMatchObject(WRONG);
  expect(await ask({ twoStepCode: recovery[0] })).toHaveProperty("token");
});

test("a recovery code works once, and new ones void the old", async () => {
  const { account, recovery } = await withTwoStep();
  await confirmSession(await startSession(account), recovery[0].toUpperCase());
  expect(await loadTwoStep(account)).toEqual({ stage: "on", recoveryCodesLeft: 9 });
  await expect(renewRecoveryCodes(account, recovery[0])).rejects.toMatchObject(WRONG);
  const renewed = await renewRecoveryCodes(account, recovery[1]);
  await expect(turnOffTwoStep(account, recovery[2])).rejects.toMatchObject(WRONG);
  await turnOffTwoStep(account, renewed[0]);
  expect(await actorOf(await startSession(await findAccount(account.email)))).toMatchObject({ id: account.id });
  await settle();
  expect(await mailSubjects(account)).toEqual(["Two-step sign-in is off", "Two-step sign-in is on"]);
});

test("turning it on takes a verified address and the password, and signs out the other devices", async () => {
  await expect(beginTwoStep(await aLearner())).rejects.toThrow("Verify your email");
  const admin = await theAdmin();
  await expect(turnOnTwoStep(admin, { password: "a wrong one" }, CLIENT)).rejects.toMatchObject({
    code: "wrong_password",
  });
  const [here, there, token] = [await startSession(admin), await startSession(admin), await issueApiToken(admin)];
  const { secret, recovery } = await withTwoStep(here);
  expect([await actorOf(here), await actorOf(there), await actorOfApiToken(token)]).toMatchObject([
    { id: admin.id },
    null,
    null,
  ]);

  const before = await db().twoStep.findFirst();
  for (const value of [secret, recovery[0].replaceAll("-", "")]) expect(JSON.stringify(before)).not.toContain(value);
  // From a tab that was opened before.
  await beginTwoStep(admin);
  expect(await db().twoStep.findFirst()).toEqual(before);
});

test("an admin of whom it is required is a learner until it is on, in the API too", async () => {
  await useSettings({ REQUIRE_ADMIN_TOTP: "true" });
  const admin = await theAdmin();
  const session = await startSession(admin);
  for (const actor of [await actorOf(session), await actorOfApiToken(await issueApiToken(admin))])
    expect(() => requireAdmin(actor)).toThrow("Only an admin");
  await withTwoStep(session);
  expect(await actorOf(session)).toMatchObject({ role: "admin" });
});

test("under a new AUTH_SECRET only recovery codes work, and the operator can turn it off", async () => {
  const { account, codeIn, recovery } = await withTwoStep();
  await useSettings({ AUTH_SECRET: "another secret, which is long enough too" });
  const session = await startSession(account);
  await expect(confirmSession(session, codeIn(1))).rejects.toMatchObject(WRONG);
  await confirmSession(session, recovery[0]);
  await resetTwoStep(account.email);
  expect([await actorOf(session), await loadTwoStep(await findAccount(account.email))]).toEqual([
    null,
    { stage: "off" },
  ]);
});
