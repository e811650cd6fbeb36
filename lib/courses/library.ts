import { IN_FORCE } from "../access/ownership";
import { requireAccount, type Actor } from "../accounts/actor";
import { db } from "../db/client";
import type { Page, PageRequest } from "../db/read-page";
import { listOutlines, type CourseOutline } from "./catalogue";

/** The courses that the caller owns or has begun. */
export function listLibrary(actor: Actor, page: PageRequest): Promise<Page<CourseOutline>> {
  const { id: userId } = requireAccount(actor);
  const begun = { lessons: { some: { published: true, progress: { some: { userId } } } } };
  return listOutlines(actor, { OR: [{ enrolments: { some: { userId, ...IN_FORCE } } }, begun] }, page);
}

/** The course in which the caller was last. */
export async function findLastCourse(actor: Actor): Promise<CourseOutline | null> {
  const last = await db().progress.findFirst({
    where: { userId: requireAccount(actor).id },
    orderBy: { seenAt: "desc" },
    select: { lesson: { select: { courseId: true } } },
  });
  return (last && (await listOutlines(actor, { id: last.lesson.courseId }, { limit: 1 })).rows[0]) ?? null;
}
