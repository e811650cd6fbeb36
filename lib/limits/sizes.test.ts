import { randomUUID } from "node:crypto";
import sharp from "sharp";
import { expect, onTestFinished, test, vi } from "vitest";
import { aLearner, aPlan, DAY, signUpAs, theAdmin } from "@/test/builders";
import { aCardHolder, aCourse, aPack, buy, upload } from "@/test/course-builders";
import { freshSite } from "@/test/site";
import { actorOfApiToken, issueApiToken, listApiTokens } from "../accounts/api-tokens";
import { findMailToken, issueMailToken } from "../accounts/mail-tokens";
import { accountAwaitingCode, readerOfSession, startSession } from "../accounts/sessions";
import { addLesson, addSection } from "../courses/edit-outline";
import { db } from "../db/client";
import { saveAppearance } from "../site/appearance";

freshSite({ withWorker: false });

const times = (length, make) => Array.from({ length }, (_, index) => make(index));

test("typed text and numbers past their limits are refused with the limit", async () => {
  const prices = times(31, () => ({ interval: "month", currency: "usd", amount: "5" }));
  for (const [call, message] of [
    [() => signUpAs({ password: "a".repeat(257) }), "at most 256"],
    [() => signUpAs({ name: "a".repeat(101) }), "at most 100"],
    [() => signUpAs({ email: `${"a".repeat(243)}@example.com` }), "at most 254"],
    [() => aPlan({ features: "One\n".repeat(16) }), "at most 15"],
    [() => aPlan({ prices }), "at most 30"],
    [() => aPack({ credits: "100001" }), "100000"],
    [
      async () => saveAppearance(await theAdmin(), { homeHeading: "a".repeat(81), homeText: "a".repeat(301) }),
      /most 80.*most 300/,
    ],
    [async () => buy(await aCardHolder(), await aPack(), { quantity: 101 }), "100"],
  ])
    await expect(call()).rejects.toThrow(message);
});

test("a course takes no 51st section and no 501st lesson, and a lesson no 51st download", async () => {
  const { id: courseId, sectionId, author, lesson } = await aCourse();
  const part = () => ({ id: randomUUID(), title: "More" });
  await db().section.createMany({ data: times(49, (position) => ({ ...part(), courseId, position })) });
  await db().lesson.createMany({ data: times(499, (index) => ({ ...lesson, ...part(), slug: `${index}` })) });
  const file = { courseId, lessonId: lesson.id, kind: "download", contentType: "", size: 1 };
  await db().media.createMany({ data: times(50, (index) => ({ ...file, id: `${index}`, name: `${index}` })) });
  await expect(addSection(author, courseId, part())).rejects.toThrow("at most 50 sections");
  await expect(addLesson(author, sectionId, part())).rejects.toThrow("at most 500 lessons");
  await expect(upload(author, "download", lesson, "cover.jpg")).rejects.toThrow("at most 50 downloads");
});

test("a cover or captions that are too large are refused", async () => {
  const { author, lesson, ...course } = await aCourse();
  const vast = await sharp({ create: { width: 8000, height: 7501, channels: 3, background: "#000" } })
    .png({ compressionLevel: 1 })
    .toBuffer();
  await expect(upload(author, "cover", course, "a", vast)).rejects.toThrow("60 megapixels");
  await expect(upload(author, "cover", course, "a", Buffer.alloc(20 * 1024 ** 2 + 1))).rejects.toThrow("20 MB");
  await expect(upload(author, "captions", lesson, "a", Buffer.alloc(2 * 1024 ** 2 + 1))).rejects.toThrow("2 MB");
});

test("the 101st API token takes the place of the one that has been idle longest", async () => {
  const learner = await aLearner();
  const tokens = [];
  while (tokens.length < 100) tokens.push(await issueApiToken(learner));
  await actorOfApiToken(tokens[0]);
  await issueApiToken(learner);
  expect([(await listApiTokens(learner)).length, await actorOfApiToken(tokens[0])]).toMatchObject([
    100,
    { id: learner.id },
  ]);
});

test("links and sessions last as long as the docs say", async () => {
  const learner = await aLearner();
  const link = async (purpose) => {
    const token = await issueMailToken(learner.id, learner.email, purpose);
    return () => findMailToken(token, purpose);
  };
  await db().user.update({ where: { id: learner.id }, data: { pendingEmail: learner.email } });
  const [session, waiting] = [
    await startSession(learner),
    await startSession({ ...learner, twoStepSince: new Date() }),
  ];
  const lifetimes = [
    [DAY / 144, () => accountAwaitingCode(waiting)],
    [DAY / 24, await link("reset_password")],
    [DAY, await link("change_email")],
    [3 * DAY, await link("verify_email")],
    [7 * DAY, await link("claim_account")],
    [30 * DAY, async () => (await readerOfSession(session)).actor],
  ];
  const began = Date.now();
  onTestFinished(() => void vi.useRealTimers());
  for (const [lifetime, find] of lifetimes) {
    const worksAfter = async (ms) => (vi.setSystemTime(began + ms), Boolean(await find()));
    expect([await worksAfter(lifetime - 60_000), await worksAfter(lifetime + 1)], `${lifetime}`).toEqual([true, false]);
  }
});
