import { ArrowLeft, ArrowRight, Check } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { ActionButton } from "@/components/form/action-button";
import { Link } from "@/components/link";
import type { CourseOutline, LessonOutline } from "@/lib/courses/catalogue";
import { completeAction } from "../../actions";

type Props = { course: CourseOutline; lesson: LessonOutline; canComplete: boolean };

export function LessonSteps({ course: { slug, lessons }, lesson, canComplete }: Props): ReactNode {
  const index = lessons.indexOf(lesson);
  const [previous, next] = [lessons[index - 1], lessons[index + 1]];
  const pathOf = (other?: LessonOutline): string => `/courses/${slug}${other ? `/${other.slug}` : ""}`;
  const lessonId = lesson.id;
  return (
    <div className="mt-10 grid grid-cols-1 gap-6">
      {canComplete && (
        <div className="flex flex-wrap items-center gap-3">
          {lesson.progress?.completed ? (
            <>
              <p className="flex items-center gap-1.5 text-sm font-semibold text-accent">
                <Check aria-hidden className="size-4" /> Completed
              </p>
              <ActionButton key="undo" action={completeAction} hidden={{ lessonId, completed: "false" }} kind="quiet">
                Mark as not completed
              </ActionButton>
            </>
          ) : (
            <ActionButton
              action={completeAction}
              hidden={{ lessonId, completed: "true", next: pathOf(next) }}
              kind="primary"
            >
              {next ? "Complete and continue" : "Complete lesson"}
            </ActionButton>
          )}
        </div>
      )}
      <nav
        aria-label="Previous and next lesson"
        className="flex flex-wrap gap-3 border-t border-line pt-6 empty:hidden"
      >
        {previous && (
          <Link href={pathOf(previous)} rel="prev" className={button("secondary")}>
            <ArrowLeft aria-hidden className="size-4 shrink-0" />
            Previous: {previous.title}
          </Link>
        )}
        {next && (
          <Link href={pathOf(next)} rel="next" className={button("secondary", "ml-auto")}>
            Next: {next.title}
            <ArrowRight aria-hidden className="size-4 shrink-0" />
          </Link>
        )}
      </nav>
    </div>
  );
}
