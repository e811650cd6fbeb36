import type { ReactNode } from "react";
import type { CourseOutline } from "@/lib/courses/catalogue";
import { countCompleted } from "@/lib/courses/next-lesson";

export function CourseProgress({ course }: { course: CourseOutline }): ReactNode {
  const [completed, all] = [countCompleted(course), course.lessons.length];
  return (
    <div className="grid gap-1.5 text-sm text-muted">
      <progress aria-hidden value={completed} max={all} className="bar" />
      {completed} of {all} completed
    </div>
  );
}
