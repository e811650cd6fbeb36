import { z } from "zod";
import type { Actor } from "../accounts/actor";
import { fieldError, parseInput } from "../bursar-error";
import type { Lesson } from "../db/generated/client";
import { line, wholeNumber } from "../typed-text";
import { refuseUnreachable, summaryField, titleField } from "./edit-course";
import { editing, requireLesson } from "./editable";
import { markdownField } from "./markdown-field";
import { refuseStale } from "./revisions";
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
  revision: z.coerce.string(),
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
      const { needs: choice, revision, videoUrl, minutes, body: text, ...fields } = parseInput(schema, input);
      refuseStale(revision, String(present));
      if (await tx.lesson.count({ where: { courseId, slug: fields.slug, id: { not: id } } }))
        throw fieldError("invalid_input", "slug", "Another lesson of this course has this address.");
      const [needs, planId = null] = choice.split(":") as [Lesson["needs"], string?];
      if (planId && !(await tx.plan.count({ where: { id: planId } })))
        throw fieldError("invalid_input", "needs", NEEDS);

      const lesson = await tx.lesson.update({
        where: { id },
        data: {
          ...{ ...fields, ...text, needs, planId, revision: present + 1 },
          videoUrl: parseVideoLink(videoUrl)?.url ?? null,
          minutes: minutes || readingMinutes(text.body),
        },
      });
      if (course.published) await refuseUnreachable(tx, courseId);
      return lesson;
    },
  );
}
