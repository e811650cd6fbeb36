"use server";

import { redirect } from "next/navigation";
import type { FormState } from "@/components/form/form-state";
import { createCourse, deleteCourse, priceCourse, publishCourse, saveCourse } from "@/lib/courses/edit-course";
import {
  addLesson,
  addSection,
  deleteSection,
  moveLesson,
  moveSection,
  renameSection,
} from "@/lib/courses/edit-outline";
import { editForm } from "../../edit-form";

export async function createCourseAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, async (actor, fields) => redirect(`/teach/courses/${(await createCourse(actor, fields)).id}`));
}

export async function saveCourseAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, fields) => saveCourse(actor, fields.courseId, fields));
}

export async function priceCourseAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, fields) => priceCourse(actor, fields.courseId, fields));
}

export async function publishCourseAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, { courseId, published }) => publishCourse(actor, courseId, published === "true"));
}

export async function deleteCourseAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, { courseId }) =>
    deleteCourse(actor, courseId).then(() => redirect("/teach?done=deleted")),
  );
}

export async function addSectionAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, fields) => addSection(actor, fields.courseId, fields));
}

export async function renameSectionAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, fields) => renameSection(actor, fields.sectionId, fields));
}

export async function deleteSectionAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, { sectionId }) => deleteSection(actor, sectionId));
}

export async function moveAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, { sectionId, lessonId, direction }) =>
    (lessonId ? moveLesson : moveSection)(actor, lessonId ?? sectionId, direction === "up" ? "up" : "down"),
  );
}

export async function addLessonAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, async (actor, fields) =>
    redirect(`/teach/lessons/${(await addLesson(actor, fields.sectionId, fields)).id}`),
  );
}
