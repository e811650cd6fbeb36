import type { ReactNode } from "react";
import { BackLink } from "@/components/back-link";
import { Badge } from "@/components/badge";
import { button } from "@/components/button";
import { Cover } from "@/components/course/cover";
import { ActionButton } from "@/components/form/action-button";
import { ConfirmDelete } from "@/components/form/confirm-delete";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { PriceFields } from "@/components/form/price-fields";
import { RevisionField } from "@/components/form/revision-field";
import { SaveButton } from "@/components/form/save-button";
import { Link } from "@/components/link";
import { Section } from "@/components/section";
import { findCourseToEdit } from "@/lib/courses/authoring";
import { detailsRevision, priceRevision } from "@/lib/courses/revisions";
import { homeCurrency } from "@/lib/plans/list-plans";
import { orNotFound, pageInstructor } from "../../../request";
import { MediaList } from "../../media/media-list";
import { MediaUploader } from "../../media/media-uploader";
import { deleteCourseAction, priceCourseAction, publishCourseAction, saveCourseAction } from "../actions";
import { OutlineEditor } from "./outline-editor";

export const metadata = { title: "Edit course" };

export default async function EditCoursePage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id: courseId } = await params;
  const course = await orNotFound(findCourseToEdit(await pageInstructor(`/teach/courses/${courseId}`), courseId));
  const { title, summary, slug, published, product, creditPrice, media } = course;
  return (
    <div className="page grid max-w-3xl grid-cols-1 gap-6 py-10 sm:py-14">
      <div>
        <BackLink href="/teach">All courses</BackLink>
        <h1 className="text-4xl">{title}</h1>
        <div className="mt-4 flex flex-wrap items-center gap-3">
          <span className="mr-auto">
            <Badge tone={published ? "good" : "warning"}>{published ? "Published" : "Draft"}</Badge>
          </span>
          <Link href={`/courses/${slug}`} className={button("secondary")}>
            View course
          </Link>
          <ActionButton
            action={publishCourseAction}
            hidden={{ courseId, published: String(!published) }}
            kind={published ? "secondary" : "primary"}
          >
            {published ? "Unpublish" : "Publish"}
          </ActionButton>
        </div>
      </div>
      <OutlineEditor course={course} />
      <Section title="Details">
        <Form action={saveCourseAction} hidden={{ courseId }}>
          <Field name="title" label="Title" defaultValue={title} autoComplete="off" required />
          <Field
            name="summary"
            label="Summary"
            hint="Shown in the catalogue."
            defaultValue={summary}
            autoComplete="off"
          />
          <Field
            name="slug"
            label="Address"
            hint="What follows /courses/. Changing it breaks old links."
            defaultValue={slug}
            autoComplete="off"
            required
          />
          <RevisionField revision={detailsRevision(course)} />
          <SaveButton>Save details</SaveButton>
        </Form>
      </Section>
      <Section title="Sale">
        <p className="-mt-2 text-sm text-muted">
          Whoever buys or unlocks the course gets all of its lessons for good, later ones too.
        </p>
        <Form action={priceCourseAction} hidden={{ courseId }}>
          <div className="grid gap-4 sm:grid-cols-3">
            <PriceFields
              price={product?.archived ? null : product}
              currency={product?.currency ?? (await homeCurrency())}
              hint="Empty for no sale."
            />
            <Field
              name="creditPrice"
              label="Price in credits"
              hint="Empty for none."
              defaultValue={String(creditPrice ?? "")}
              inputMode="numeric"
              autoComplete="off"
            />
          </div>
          <RevisionField revision={priceRevision(course, product)} />
          <SaveButton>Save price</SaveButton>
        </Form>
      </Section>
      <Section title="Cover">
        <div className="grid items-start gap-5 sm:grid-cols-[16rem_1fr]">
          <div className="overflow-hidden rounded-xl">
            <Cover course={{ ...course, coverId: media[0]?.id ?? null }} />
          </div>
          <div className="grid grid-cols-1 gap-3">
            <MediaList media={media} />
            <MediaUploader kind="cover" target={courseId} label="Upload a cover" hint="It is cropped to 16:9." />
          </div>
        </div>
      </Section>
      <ConfirmDelete action={deleteCourseAction} hidden={{ courseId }} thing="course">
        Its lessons and files are deleted with it.
      </ConfirmDelete>
    </div>
  );
}
