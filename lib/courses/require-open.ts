import { opens } from "../access/access";
import { loadStanding } from "../access/load-standing";
import { ownsCourse } from "../access/ownership";
import type { Actor } from "../accounts/actor";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import { isIdentifier } from "../typed-text";
import { canEdit } from "./editable";

export function closedLesson(actor: Actor): BursarError {
  return actor
    ? new BursarError("no_access", "This lesson needs a plan or a purchase that you do not have.")
    : new BursarError("signed_out", "Sign in to open this lesson.");
}

/** Throws unless the caller may open the lesson, or without one, may see the course. A video asks this for each range. */
export async function requireOpen(
  actor: Actor,
  { courseId, lessonId }: { courseId?: string; lessonId: string | null },
): Promise<void> {
  const lesson = isIdentifier(lessonId)
    ? await db().lesson.findUnique({
        where: { id: lessonId },
        select: { courseId: true, published: true, needs: true, plan: true },
      })
    : null;
  const course = await db().course.findUnique({ where: { id: (lessonId ? lesson?.courseId : courseId) ?? "" } });
  if (course && canEdit(actor, course)) return;

  const hidden = new BursarError("not_found", "There is no such lesson or file.");
  if (!course || lesson?.published === false) throw hidden;
  if (course.published && (!lesson || lesson.needs === "nothing")) return;
  if (actor && (await ownsCourse(actor, course.id))) return;
  if (!course.published || !lesson) throw hidden;
  if (!opens((await loadStanding(actor)).access.plan, lesson)) throw closedLesson(actor);
}
