import type { ReactNode } from "react";
import { BackLink } from "@/components/back-link";
import { button } from "@/components/button";
import { Choice } from "@/components/form/choice";
import { ConfirmDelete } from "@/components/form/confirm-delete";
import { Field, SelectField } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { MarkdownEditor } from "@/components/form/markdown-editor";
import { RevisionField } from "@/components/form/revision-field";
import { SaveButton } from "@/components/form/save-button";
import { Link } from "@/components/link";
import { Section } from "@/components/section";
import { findLessonToEdit, type LessonToEdit } from "@/lib/courses/authoring";
import { readingMinutes } from "@/lib/courses/save-lesson";
import { CAPTION_LANGUAGES, languageName } from "@/lib/media/caption-languages";
import { orNotFound, pageInstructor } from "../../../request";
import { MediaList } from "../../media/media-list";
import { MediaUploader } from "../../media/media-uploader";
import { deleteLessonAction, saveLessonAction } from "../actions";

export const metadata = { title: "Edit lesson" };

const LANGUAGES = CAPTION_LANGUAGES.map((value) => ({ value, label: languageName(value) })).sort((a, b) =>
  a.label.localeCompare(b.label),
);

function LessonForm({ lesson }: { lesson: LessonToEdit }): ReactNode {
  const { id, title, summary, slug, body, videoUrl, minutes, published, needs, planId, plans, revision } = lesson;
  const readers = [
    { value: "nothing", label: "Everyone: it is free" },
    { value: "plan", label: "Buyers, and subscribers to any plan" },
    ...plans.map((plan) => ({ value: `plan:${plan.id}`, label: `Buyers, and subscribers from ${plan.name} up` })),
    { value: "purchase", label: "Buyers only" },
  ];
  return (
    <Form action={saveLessonAction} hidden={{ lessonId: id }} className="card grid grid-cols-1 gap-4">
      <Field name="title" label="Title" defaultValue={title} autoComplete="off" required />
      <Field
        name="summary"
        label="Summary"
        hint="Shown to everyone, also when the lesson is locked."
        defaultValue={summary}
        autoComplete="off"
      />
      <MarkdownEditor hint="In Markdown. Name the language after ``` to highlight code." id={id} saved={body} />
      <Field
        name="videoUrl"
        label="YouTube or Vimeo link"
        hint="Used when no video is uploaded below."
        defaultValue={videoUrl ?? ""}
        inputMode="url"
        autoComplete="off"
      />
      <SelectField
        name="needs"
        label="Who can open it"
        defaultValue={planId ? `plan:${planId}` : needs}
        choices={readers}
      />
      <div className="grid gap-4 sm:grid-cols-2">
        <Field
          name="slug"
          label="Address"
          hint="Changing it breaks old links."
          defaultValue={slug}
          autoComplete="off"
          required
        />
        <Field
          name="minutes"
          label="Minutes"
          hint="Empty to estimate from the text."
          defaultValue={minutes === readingMinutes(body) ? "" : String(minutes)}
          inputMode="numeric"
          autoComplete="off"
        />
      </div>
      <Choice
        type="checkbox"
        name="published"
        defaultChecked={published}
        hint="Otherwise it is a draft, which learners do not see."
      >
        Show this lesson in the course
      </Choice>
      <RevisionField revision={String(revision)} />
      <SaveButton>Save lesson</SaveButton>
    </Form>
  );
}

export default async function EditLessonPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  const lesson = await orNotFound(findLessonToEdit(await pageInstructor(`/teach/lessons/${id}`), id));
  const { course } = lesson;
  const { video = [], captions = [], download = [] } = Object.groupBy(lesson.media, ({ kind }) => kind);
  return (
    <div className="page grid max-w-3xl grid-cols-1 gap-6 py-10 sm:py-14">
      <div>
        <BackLink href={`/teach/courses/${course.id}`}>{course.title}</BackLink>
        <div className="flex flex-wrap items-end justify-between gap-4">
          <h1 className="text-4xl">{lesson.title}</h1>
          <Link href={`/courses/${course.slug}/${lesson.slug}`} className={button("secondary")}>
            View lesson
          </Link>
        </div>
      </div>
      <LessonForm lesson={lesson} />
      <Section title="Video">
        <MediaList media={video} />
        <MediaUploader
          kind="video"
          target={id}
          label={video.length > 0 ? "Replace the video" : "Upload a video"}
          hint="MP4 with H.264 plays everywhere. WebM and MOV work too."
        />
      </Section>
      <Section title="Captions">
        <MediaList media={captions} />
        <MediaUploader
          kind="captions"
          target={id}
          label="Upload captions"
          hint="WebVTT or SubRip, for the uploaded video."
          languages={LANGUAGES}
        />
      </Section>
      <Section title="Downloads">
        <MediaList media={download} />
        <MediaUploader kind="download" target={id} label="Upload a file" hint="A file of the same name is replaced." />
      </Section>
      <ConfirmDelete action={deleteLessonAction} hidden={{ lessonId: id }} thing="lesson">
        Its files and its learners’ progress are deleted with it, also for those who bought the course.
      </ConfirmDelete>
    </div>
  );
}
