import type { CourseOutline, LessonOutline } from "./catalogue";

export function lastSeen({ lessons }: Pick<CourseOutline, "lessons">): LessonOutline | undefined {
  return lessons
    .filter(({ progress }) => progress)
    .sort((a, b) => Number(b.progress?.seenAt) - Number(a.progress?.seenAt))[0];
}

export function countCompleted({ lessons }: Pick<CourseOutline, "lessons">): number {
  return lessons.filter(({ progress }) => progress?.completed).length;
}

/** Where to go on: the lesson last seen if it is unfinished, else the next unfinished one. Undefined when all are done. */
export function nextLesson(course: Pick<CourseOutline, "lessons">): LessonOutline | undefined {
  const { lessons } = course;
  const last = lastSeen(course);
  const from = last ? lessons.indexOf(last) : 0;
  return [...lessons.slice(from), ...lessons.slice(0, from)].find(({ progress }) => !progress?.completed);
}
