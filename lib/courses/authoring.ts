import { requireInstructor, type Actor } from "../accounts/actor";
import { db } from "../db/client";
import type { Media, Plan, Prisma } from "../db/generated/client";
import type { Page, PageRequest } from "../db/read-page";
import { listOutlines, type CourseOutline } from "./catalogue";
import { requireCourse, requireLesson } from "./editable";
import { IN_ORDER } from "./in-order";

const FOR_EDITOR = {
  product: true,
  media: { where: { kind: "cover" } },
  sections: {
    orderBy: IN_ORDER,
    include: { lessons: { omit: { body: true, html: true }, include: { plan: true }, orderBy: IN_ORDER } },
  },
} satisfies Prisma.CourseInclude;

export type CourseToEdit = Prisma.CourseGetPayload<{ include: typeof FOR_EDITOR }>;

export type LessonToEdit = Awaited<ReturnType<typeof requireLesson>> & { media: Media[]; plans: Plan[] };

/** An instructor's own courses, or all of them for an admin. */
export function listCoursesToEdit(actor: Actor, page: PageRequest): Promise<Page<CourseOutline>> {
  const { id, role } = requireInstructor(actor);
  return listOutlines(actor, role === "admin" ? {} : { authorId: id }, page);
}

export async function findCourseToEdit(actor: Actor, courseId: string): Promise<CourseToEdit> {
  const { id } = await requireCourse(actor, courseId);
  return db().course.findUniqueOrThrow({ where: { id }, include: FOR_EDITOR });
}

/** With the plans that it may ask for. */
export async function findLessonToEdit(actor: Actor, lessonId: string): Promise<LessonToEdit> {
  const lesson = await requireLesson(actor, lessonId);
  const [media, plans] = await Promise.all([
    db().media.findMany({ where: { lessonId }, orderBy: { createdAt: "asc" } }),
    db().plan.findMany({
      where: { OR: [{ archived: false }, { id: lesson.planId ?? "" }] },
      orderBy: { order: "asc" },
    }),
  ]);
  return { ...lesson, media, plans };
}
