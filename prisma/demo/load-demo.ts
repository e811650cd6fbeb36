import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Account } from "../../lib/accounts/actor";
import { createUser } from "../../lib/accounts/create-user";
import { findAccount } from "../../lib/accounts/find-account";
import { priceCourse } from "../../lib/courses/edit-course";
import { renderMarkdown } from "../../lib/courses/render-markdown";
import { db } from "../../lib/db/client";
import { createPlan } from "../../lib/plans/save-plan";
import { saveCreditPack } from "../../lib/products/credit-packs";
import { loadSite } from "../../lib/site/site";
import { COURSES, PACK, PLUS, PRO } from "./catalogue";
import { loadHistory, rewindSandbox } from "./load-history";

export const DEMO_PASSWORD = "bursar-demo";

export const DEMO_ACCOUNTS = [
  { role: "admin", email: "admin@example.com", name: "Demo Admin" },
  { role: "instructor", email: "instructor@example.com", name: "Demo Instructor" },
  { role: "learner", email: "learner@example.com", name: "Demo Learner" },
] as const;

async function loadAccounts(): Promise<Account[]> {
  const accounts = [];
  for (const account of DEMO_ACCOUNTS) {
    accounts.push(
      (await findAccount(account.email)) ?? (await createUser({ ...account, password: DEMO_PASSWORD, verified: true })),
    );
  }
  return accounts;
}

async function readText(slug: string): Promise<{ body: string; html: string }> {
  const body = await readFile(path.join(import.meta.dirname, "lessons", `${slug}.md`), "utf8");
  return { body, html: renderMarkdown(body) };
}

async function loadCourses(instructor: Account, proPlanId: string): Promise<void> {
  for (const [position, { lessons, price, creditPrice, ...course }] of COURSES.entries()) {
    const sectionId = randomUUID();
    const create = await Promise.all(
      lessons.map(async ({ needs, ...lesson }, index) => ({
        ...{ ...lesson, sectionId, position: index },
        needs: needs === "nothing" ? needs : ("plan" as const),
        planId: needs === "pro" ? proPlanId : null,
        ...(await readText(lesson.slug)),
      })),
    );
    const { id } = await db().course.upsert({
      where: { slug: course.slug },
      create: {
        ...{ ...course, position, authorId: instructor.id, published: true },
        sections: { create: { id: sectionId, title: "Lessons", position: 0 } },
        lessons: { create },
      },
      update: {},
    });
    await priceCourse(instructor, id, { amount: price, currency: "usd", creditPrice });
  }
}

/** Loads the demo once, into a sandbox site only. Each step can be repeated, so a load that broke off is finished. */
export async function loadDemo({
  history = false,
  announce,
}: { history?: boolean; announce?: () => void } = {}): Promise<void> {
  const site = await loadSite();
  if (site.stripeMode !== "sandbox" || site.demoLoadedAt) return;
  announce?.();
  if (history) await rewindSandbox();
  const [admin, instructor] = (await loadAccounts()) as [Account, Account];
  await createPlan(admin, PLUS.draftId, PLUS.plan);
  await loadCourses(instructor, (await createPlan(admin, PRO.draftId, PRO.plan)).id);
  await saveCreditPack(admin, PACK);
  if (history) await loadHistory();
  await db().site.update({
    where: { id: site.id },
    data: { demoLoadedAt: new Date(), allowBankDebits: true, allowCrypto: true },
  });
}
