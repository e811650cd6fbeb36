"use server";

import { redirect } from "next/navigation";
import type { FormState } from "@/components/form/form-state";
import { deleteLesson } from "@/lib/courses/edit-outline";
import { saveLesson } from "@/lib/courses/save-lesson";
import { editForm } from "../../edit-form";

export async function saveLessonAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, async (actor, fields) => {
    const { revision } = await saveLesson(actor, fields.lessonId, { ...fields, published: fields.published === "on" });
    return String(revision);
  });
}

export async function deleteLessonAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, async (actor, { lessonId }) =>
    redirect(`/teach/courses/${(await deleteLesson(actor, lessonId)).courseId}`),
  );
}
