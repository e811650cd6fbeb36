import { expect, test } from "vitest";
import {
  aCode,
  aLearner,
  aPlan,
  aSubscriber,
  booksOf,
  changeSettings,
  mailSubjects,
  theAdmin,
  typedPlan,
} from "@/test/builders";
import { aCourse, PAGE } from "@/test/course-builders";
import { eventually, freshSite, resumeWorker, sandbox, settle, stopWorker } from "@/test/site";
import { listActions } from "../audit/list-actions";
import { priceCourse } from "../courses/edit-course";
import { db } from "../db/client";
import { closeResources } from "../per-process";
import { updatePlan } from "../plans/save-plan";
import { countAttention } from "./attention";
import { listEvents, replayEvent } from "./events";
import { listFailedJobs, retryJobs } from "./jobs";

freshSite();

test("a replayed event repairs what it is about, and does nothing twice", async () => {
  const [admin, learner] = [await theAdmin(), await aSubscriber()];
  const before = await mailSubjects(learner);
  const [event] = (await listEvents(admin, { q: "invoice.paid", status: "handled" }, PAGE)).rows;
  await db().subscription.updateMany({ data: { status: "unpaid" } });
  await db().stripeEvent.update({ where: { id: event.id }, data: { status: "failed", attempts: 20 } });
  expect((await countAttention(admin)).events).toBe(1);
  await replayEvent(admin, event.id);
  await settle();
  expect((await listEvents(admin, { q: event.id }, PAGE)).rows).toMatchObject([{ status: "handled", attempts: 0 }]);
  expect([(await db().subscription.findFirst()).status, await booksOf(learner), await mailSubjects(learner)]).toEqual([
    "active",
    ["payment succeeded 1500 usd"],
    before,
  ]);
});

test("a mail that fails is listed with its reader and its error, and a retry sends it even after it was given up", async () => {
  const admin = await theAdmin();
  const working = process.env.SMTP_URL;
  async function restart(smtpUrl) {
    await stopWorker();
    await closeResources();
    process.env.SMTP_URL = smtpUrl;
  }
  await restart(`${working}?requireTLS=true`);
  await resumeWorker();
  const { email } = await aLearner();
  await eventually(async () =>
    expect(await listFailedJobs(admin)).toMatchObject([
      { email, mailKind: "verify_email", error: expect.stringContaining("TLS") },
    ]),
  );
  await restart(working);
  await db().$executeRaw`UPDATE pgboss.job SET state = 'failed', retry_count = retry_limit WHERE name = 'send-mail'`;
  const [{ id, nextTryAt }] = await listFailedJobs(admin);
  await retryJobs(admin, id);
  await resumeWorker();
  await settle();
  expect([nextTryAt, (await sandbox.mailTo(email)).length, await listFailedJobs(admin)]).toEqual([null, 1, []]);
});

test("the audit log says who changed what, and leaves out an instructor's own work", async () => {
  const [admin, plan, course] = [await theAdmin(), await aPlan(), await aCourse()];
  await updatePlan(admin, plan.id, typedPlan({ amount: "19" }));
  await changeSettings({ graceDaysMonth: 5 });
  await priceCourse(admin, course.id, { amount: "59", currency: "usd", creditPrice: "30" });
  await aCode();
  const { rows } = await listActions(admin, {}, PAGE);
  expect(rows.map(({ action, adminId }) => [action, adminId])).toEqual([
    ...["Created a promotion code", "Edited a course", "Saved the settings", "Edited a plan", "Created a plan"].map(
      (action) => [action, admin.id],
    ),
    ["Created an admin", null],
  ]);
  expect(rows.slice(1, 4).map(({ changes }) => changes)).toEqual([
    { price: ["$49.00", "$59.00"] },
    { graceDaysMonth: ["3", "5"] },
    { "price month usd": ["15.00", "19.00"] },
  ]);
});
