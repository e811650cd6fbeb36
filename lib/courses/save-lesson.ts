import { z } from "zod";
import type { Actor } from "../accounts/actor";
import { BursarError, fieldError, parseInput } from "../bursar-error";
import type { Lesson } from "../db/generated/client";
import { line, wholeNumber } from "../typed-text";
import { refuseUnreachable, summaryField, titleField } from "./edit-course";
import { editing, requireLesson } from "./editable";
import { markdownField } from "./markdown-field";
import { slugField } from "./slugs";
import { parseVideoLink } from "./video-link";

const NEEDS = "Choose who can open the lesson.";

const schema = z.object({
  title: titleField,
  summary: summaryField,
  slug: slugField,
  body: markdownField,
  videoUrl: line("The link", 500).refine(
    (link) => !link || parseVideoLink(link),
    "Paste the address of one video on YouTube or Vimeo.",
  ),
  minutes: wholeNumber(0, 1440),
  published: z.boolean(),
  /** "nothing", "purchase", "plan", or "plan:" and the id of the lowest plan. */
  needs: z.string(NEEDS).regex(/^(nothing|purchase|plan(:[\w-]+)?)$/, NEEDS),
  revision: z.coerce.number(),
});

const WORDS_A_MINUTE = 200;

export function readingMinutes(text: string): number {
  return Math.ceil((text.match(/\S+/g)?.length ?? 0) / WORDS_A_MINUTE);
}

export function saveLesson(actor: Actor, lessonId: unknown, input: unknown): Promise<Lesson> {
  return editing(
    actor,
    (client) => requireLesson(actor, lessonId, client),
    async (tx, { id, courseId, course, revision: present }) => {
      const { needs: choice, revision, videoUrl, minutes, ...fields } = parseInput(schema, input);
      if (revision !== present) {
        throw new BursarError(
          "not_now",
          "This lesson was saved elsewhere after you opened it, so nothing was overwritten. Copy your text, and reload.",
        );
      }
      if (await tx.lesson.count({ where: { courseId, slug: fields.slug, id: { not: id } } }))
        throw fieldError("invalid_input", "slug", "Another lesson of this course has this address.");
      const [needs, planId = null] = choice.split(":") as [Lesson["needs"], string?];
      if (planId && !(await tx.plan.count({ where: { id: planId } })))
        throw fieldError("invalid_input", "needs", NEEDS);

      const lesson = await tx.lesson.update({
        where: { id },
        data: {
          ...{ ...fields, needs, planId, revision: present + 1 },
          videoUrl: parseVideoLink(videoUrl)?.url ?? null,
          minutes: minutes || readingMinutes(fields.body),
        },
      });
      if (course.published) await refuseUnreachable(tx, courseId);
      return lesson;
    },
  );
}
