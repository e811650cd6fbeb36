import { opens } from "../access/access";
import type { Standing } from "../access/load-standing";
import type { Actor } from "../accounts/actor";
import { db } from "../db/client";
import type { Media, Plan } from "../db/generated/client";
import { listPlansOnSale } from "../plans/list-plans";
import { findCourse, type CourseOutline, type LessonOutline } from "./catalogue";
import { parseVideoLink, type VideoLink } from "./video-link";

export type LessonContent = {
  /** Markdown, and the HTML that is made of it. */
  body: string;
  html: string;
  video: Media | null;
  /** Null when there is an uploaded video. */
  videoLink: VideoLink | null;
  captions: Media[];
  downloads: Media[];
};

export type LessonReading = { course: CourseOutline; lesson: LessonOutline; standing: Standing } & (
  { content: LessonContent } | { content: null; neededPlan: Plan | null }
);

/** The only reader of a lesson's content. Without access it is not even loaded, so no page can leak it. */
export async function readLesson(
  actor: Actor,
  courseSlug: string,
  lessonSlug: string,
  standing?: Promise<Standing>,
): Promise<LessonReading | null> {
  const found = await findCourse(actor, courseSlug, standing);
  const lesson = found?.course.lessons.find(({ slug }) => slug === lessonSlug);
  if (!found || !lesson) return null;
  if (!lesson.open) {
    const lowestOnSale = (await listPlansOnSale()).find((plan) => opens(plan, lesson));
    return { ...found, lesson, content: null, neededPlan: lowestOnSale ?? lesson.plan };
  }
  const row = await db().lesson.findUnique({
    where: { id: lesson.id },
    select: { body: true, html: true, videoUrl: true, media: { orderBy: { createdAt: "asc" } } },
  });
  if (!row) return null;
  const { video: [video = null] = [], captions = [], download = [] } = Object.groupBy(row.media, ({ kind }) => kind);
  const videoLink = row.videoUrl && !video ? parseVideoLink(row.videoUrl) : null;
  const html = row.html ?? (await import("./render-markdown")).renderMarkdown(row.body);
  return { ...found, lesson, content: { body: row.body, html, video, videoLink, captions, downloads: download } };
}
