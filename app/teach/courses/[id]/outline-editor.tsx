import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import { NeedsBadge } from "@/components/course/needs-badge";
import { ActionButton } from "@/components/form/action-button";
import { Link } from "@/components/link";
import { Section } from "@/components/section";
import type { CourseToEdit } from "@/lib/courses/authoring";
import { TitleForm } from "../../title-form";
import { addLessonAction, addSectionAction, deleteSectionAction, moveAction, renameSectionAction } from "../actions";

function MoveButtons({ part, title }: { part: Record<string, string>; title: string }): ReactNode {
  return (["up", "down"] as const).map((direction) => {
    const Icon = direction === "up" ? ArrowUp : ArrowDown;
    return (
      <ActionButton key={direction} action={moveAction} hidden={{ ...part, direction }} kind="quiet">
        <Icon role="img" aria-label={`Move ${title} ${direction}`} className="size-4 in-aria-disabled:hidden" />
      </ActionButton>
    );
  });
}

function SectionEditor({
  section,
  movable,
}: {
  section: CourseToEdit["sections"][number];
  movable: boolean;
}): ReactNode {
  const { id: sectionId, title, lessons } = section;
  return (
    <div role="group" aria-label={title} className="grid grid-cols-1 gap-3 rounded-xl border border-line p-4">
      <div className="flex flex-wrap items-center">
        <h3 className="min-w-0 flex-1 font-semibold">{title}</h3>
        {movable && <MoveButtons part={{ sectionId }} title={title} />}
      </div>
      <ol className="divide-y divide-line border-y border-line empty:hidden">
        {lessons.map((lesson) => (
          <li key={lesson.id} className="flex flex-wrap items-center py-1">
            <p className="flex min-w-0 flex-1 flex-wrap items-center gap-x-3 gap-y-1 py-1">
              <Link href={`/teach/lessons/${lesson.id}`} className="link">
                {lesson.title}
              </Link>
              <NeedsBadge lesson={lesson} />
            </p>
            <MoveButtons part={{ lessonId: lesson.id }} title={lesson.title} />
          </li>
        ))}
      </ol>
      <TitleForm action={addLessonAction} hidden={{ sectionId }} label="Title of a new lesson">
        Add lesson
      </TitleForm>
      <details className="text-sm">
        <summary className="cursor-pointer py-1 font-medium text-muted">Rename or delete this section</summary>
        <div className="mt-3 grid gap-3">
          <TitleForm action={renameSectionAction} hidden={{ sectionId }} label="Section title" title={title}>
            Rename
          </TitleForm>
          <div className="flex flex-wrap gap-3">
            <ActionButton action={deleteSectionAction} hidden={{ sectionId }} kind="danger">
              Delete section
            </ActionButton>
          </div>
        </div>
      </details>
    </div>
  );
}

export function OutlineEditor({ course: { id: courseId, sections } }: { course: CourseToEdit }): ReactNode {
  return (
    <Section title="Outline">
      {sections.map((section) => (
        <SectionEditor key={section.id} section={section} movable={sections.length > 1} />
      ))}
      <TitleForm key={sections.length} action={addSectionAction} hidden={{ courseId }} label="Title of a new section">
        Add section
      </TitleForm>
    </Section>
  );
}
