import { requireInstructor, type Actor } from "../accounts/actor";
import { BursarError } from "../bursar-error";
import { db, type Tx } from "../db/client";
import type { Course, Lesson, Section } from "../db/generated/client";
import { withLock } from "../db/with-lock";
import { isIdentifier } from "../typed-text";
import { auditCourse } from "./audit-course";

export function canEdit(actor: Actor, { authorId }: Pick<Course, "authorId">): boolean {
  return actor?.role === "admin" || (actor?.role === "instructor" && actor.id === authorId);
}

function missing(thing: string): BursarError {
  return new BursarError("not_found", `You have no such ${thing}. It may have been deleted.`);
}

/** To another instructor, a course does not exist. */
export async function requireCourse(actor: Actor, id: unknown, client: Tx = db()): Promise<Course> {
  requireInstructor(actor);
  const course = isIdentifier(id) && (await client.course.findUnique({ where: { id } }));
  if (!course || !canEdit(actor, course)) throw missing("course");
  return course;
}

export async function requireSection(actor: Actor, id: unknown, client: Tx = db()): Promise<Section> {
  requireInstructor(actor);
  const section = isIdentifier(id) && (await client.section.findUnique({ where: { id }, include: { course: true } }));
  if (!section || !canEdit(actor, section.course)) throw missing("section");
  return section;
}

export async function requireLesson(
  actor: Actor,
  id: unknown,
  client: Tx = db(),
): Promise<Lesson & { course: Course }> {
  requireInstructor(actor);
  const lesson = isIdentifier(id) && (await client.lesson.findUnique({ where: { id }, include: { course: true } }));
  if (!lesson || !canEdit(actor, lesson.course)) throw missing("lesson");
  return lesson;
}

/** Changes a course or one of its parts, one change at a time. `find` authorises, and runs again under the lock. */
export async function editing<Part extends { id: string; courseId?: string }, Result>(
  actor: Actor,
  find: (client: Tx) => Promise<Part>,
  change: (tx: Tx, part: Part) => Promise<Result>,
): Promise<Result> {
  const { id, courseId = id } = await find(db());
  return withLock(`course:${courseId}`, (tx) =>
    auditCourse(tx, actor, courseId, async () => change(tx, await find(tx))),
  );
}
