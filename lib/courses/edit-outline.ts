import { z } from "zod";
import type { Actor } from "../accounts/actor";
import { BursarError, parseInput } from "../bursar-error";
import type { Tx } from "../db/client";
import type { Lesson, Section } from "../db/generated/client";
import { discardMedia } from "../media/remove-media";
import { newIdField } from "../typed-text";
import { titleField } from "./edit-course";
import { editing, requireCourse, requireLesson, requireSection } from "./editable";
import { IN_ORDER } from "./in-order";
import { freeSlug } from "./slugs";

const MAX_SECTIONS = 50;
const MAX_LESSONS = 500;

export type Direction = "up" | "down";

const newPartSchema = z.object({ id: newIdField, title: titleField });

function sectionsOf(tx: Tx, courseId: string): Promise<Section[]> {
  return tx.section.findMany({ where: { courseId }, orderBy: IN_ORDER });
}

function neighbour<Part extends { id: string }>(parts: Part[], id: string, direction: Direction): Part | undefined {
  return parts[parts.findIndex((part) => part.id === id) + (direction === "up" ? -1 : 1)];
}

/** The position before or after all of a section's lessons. */
async function edgeOf(tx: Tx, sectionId: string, edge: "first" | "last"): Promise<number> {
  const { _min, _max } = await tx.lesson.aggregate({
    where: { sectionId },
    _min: { position: true },
    _max: { position: true },
  });
  return edge === "first" ? (_min.position ?? 0) - 1 : (_max.position ?? 0) + 1;
}

export function addSection(actor: Actor, courseId: unknown, input: unknown): Promise<void> {
  return editing(
    actor,
    (client) => requireCourse(actor, courseId, client),
    async (tx, course) => {
      const sections = await sectionsOf(tx, course.id);
      if (sections.length >= MAX_SECTIONS)
        throw new BursarError("not_now", `A course has at most ${MAX_SECTIONS} sections.`);
      const data = {
        ...parseInput(newPartSchema, input),
        courseId: course.id,
        position: (sections.at(-1)?.position ?? 0) + 1,
      };
      await tx.section.createMany({ data, skipDuplicates: true });
    },
  );
}

function editSection<T>(actor: Actor, id: unknown, change: (tx: Tx, section: Section) => Promise<T>): Promise<T> {
  return editing(actor, (client) => requireSection(actor, id, client), change);
}

export function renameSection(actor: Actor, sectionId: unknown, input: unknown): Promise<Section> {
  return editSection(actor, sectionId, (tx, { id }) =>
    tx.section.update({ where: { id }, data: parseInput(z.object({ title: titleField }), input) }),
  );
}

export function moveSection(actor: Actor, sectionId: unknown, direction: Direction): Promise<void> {
  return editSection(actor, sectionId, async (tx, { id, courseId, position }) => {
    const other = neighbour(await sectionsOf(tx, courseId), id, direction);
    if (!other) return;
    await tx.section.update({ where: { id }, data: { position: other.position } });
    await tx.section.update({ where: { id: other.id }, data: { position } });
  });
}

export function deleteSection(actor: Actor, sectionId: unknown): Promise<void> {
  return editSection(actor, sectionId, async (tx, { id }) => {
    if (await tx.lesson.count({ where: { sectionId: id } }))
      throw new BursarError("not_now", "Move or delete this section’s lessons first.");
    await tx.section.delete({ where: { id } });
  });
}

/** It needs what the course's last lesson needs. In a published course it begins as a draft. */
export function addLesson(actor: Actor, sectionId: unknown, input: unknown): Promise<Lesson> {
  return editSection(actor, sectionId, async (tx, section) => {
    const { id, title } = parseInput(newPartSchema, input);
    if (await tx.lesson.count({ where: { id } })) return requireLesson(actor, id, tx);
    const { courseId } = section;
    if ((await tx.lesson.count({ where: { courseId } })) >= MAX_LESSONS)
      throw new BursarError("not_now", `A course has at most ${MAX_LESSONS} lessons.`);

    const last = await tx.lesson.findFirst({
      where: { courseId },
      orderBy: [{ section: { position: "desc" } }, { position: "desc" }],
    });
    const { published } = await tx.course.findUniqueOrThrow({ where: { id: courseId } });
    return tx.lesson.create({
      data: {
        ...{ id, title, courseId, sectionId: section.id, summary: "", body: "", minutes: 0, published: !published },
        slug: await freeSlug(title, "lesson", (slug) => tx.lesson.count({ where: { courseId, slug } })),
        position: await edgeOf(tx, section.id, "last"),
        // Never free unless the author says so.
        needs: last?.needs === "purchase" ? "purchase" : "plan",
        planId: last?.planId,
      },
    });
  });
}

/** Past the edge of its section, a lesson goes into the next one. */
export function moveLesson(actor: Actor, lessonId: unknown, direction: Direction): Promise<void> {
  return editing(
    actor,
    (client) => requireLesson(actor, lessonId, client),
    async (tx, { id, courseId, sectionId, position }) => {
      const siblings = await tx.lesson.findMany({
        where: { sectionId },
        select: { id: true, position: true },
        orderBy: IN_ORDER,
      });
      const other = neighbour(siblings, id, direction);
      if (other) {
        await tx.lesson.update({ where: { id }, data: { position: other.position } });
        await tx.lesson.update({ where: { id: other.id }, data: { position } });
        return;
      }
      const section = neighbour(await sectionsOf(tx, courseId), sectionId, direction);
      if (!section) return;
      const edge = await edgeOf(tx, section.id, direction === "up" ? "last" : "first");
      await tx.lesson.update({ where: { id }, data: { sectionId: section.id, position: edge } });
    },
  );
}

export function deleteLesson(actor: Actor, lessonId: unknown): Promise<Lesson> {
  return editing(
    actor,
    (client) => requireLesson(actor, lessonId, client),
    async (tx, { id }) => {
      await discardMedia(tx, { lessonId: id });
      return tx.lesson.delete({ where: { id } });
    },
  );
}
