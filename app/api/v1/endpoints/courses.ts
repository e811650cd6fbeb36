import { z } from "zod";
import type { Actor } from "@/lib/accounts/actor";
import { BursarError } from "@/lib/bursar-error";
import { findCourse, listCourses, MAX_SEARCH_LENGTH, type CourseOutline } from "@/lib/courses/catalogue";
import { listLibrary } from "@/lib/courses/library";
import { progressSchema, saveProgress } from "@/lib/courses/progress";
import { readLesson } from "@/lib/courses/read-lesson";
import { closedLesson } from "@/lib/courses/require-open";
import { unlockCourse } from "@/lib/credits/unlock-course";
import { redeemGift } from "@/lib/orders/redeem-gift";
import { endpoint } from "../endpoint";
import { pageOf, pageQuery, presentPage } from "../shapes/common";
import { course, lesson, presentCourse, presentLesson, progress } from "../shapes/courses";

async function requireOutline(actor: Actor, slug: string): Promise<CourseOutline> {
  const found = await findCourse(actor, slug);
  if (!found) throw new BursarError("not_found", "There is no such course.");
  return found.course;
}

const noSuchLesson = (): BursarError => new BursarError("not_found", "There is no such lesson.");

export const COURSES = [
  endpoint({
    route: "GET /courses",
    summary: "List or search the published courses",
    token: "optional",
    query: pageQuery.extend({
      q: z.string().max(MAX_SEARCH_LENGTH, `q can have at most ${MAX_SEARCH_LENGTH} characters.`).optional(),
    }),
    answer: pageOf(course),
    handle: async ({ actor, query }) => presentPage(await listCourses(actor, query, query.q), presentCourse),
  }),
  endpoint({
    route: "GET /library",
    summary: "List the courses that you own or have begun",
    token: "required",
    query: pageQuery,
    answer: pageOf(course),
    handle: async ({ actor, query }) => presentPage(await listLibrary(actor, query), presentCourse),
  }),
  endpoint({
    route: "GET /courses/{course}",
    summary: "Get a course by its slug",
    token: "optional",
    answer: course,
    handle: async ({ actor, params }) => presentCourse(await requireOutline(actor, params.course)),
  }),
  endpoint({
    route: "GET /courses/{course}/lessons/{lesson}",
    summary: "Read a lesson",
    token: "optional",
    answer: lesson,
    async handle({ actor, params }) {
      const reading = await readLesson(actor, params.course, params.lesson);
      if (!reading?.content) throw reading ? closedLesson(actor) : noSuchLesson();
      return presentLesson(reading.lesson, reading.content);
    },
  }),
  endpoint({
    route: "PUT /courses/{course}/lessons/{lesson}/progress",
    summary: "Note where you are in a lesson",
    token: "required",
    body: progressSchema,
    answer: progress,
    async handle({ actor, params, body }) {
      const found = (await requireOutline(actor, params.course)).lessons.find(({ slug }) => slug === params.lesson);
      if (!found) throw noSuchLesson();
      return saveProgress(actor, found.id, body);
    },
  }),
  endpoint({
    route: "POST /courses/{course}/unlock",
    summary: "Spend credits on a course",
    token: "required",
    body: z.object({
      creditPrice: z.int().optional().describe("The price that was shown. If it has changed, none are spent."),
    }),
    answer: z.object({ course, balance: z.int() }),
    async handle({ actor, params, body }) {
      const balance = await unlockCourse(actor, params.course, body.creditPrice);
      return { balance, course: presentCourse(await requireOutline(actor, params.course)) };
    },
  }),
  endpoint({
    route: "POST /redemptions",
    summary: "Redeem a gift code",
    token: "required",
    body: z.object({ code: z.string("code must be a gift code.") }),
    answer: z.object({ course }),
    status: 201,
    handle: async ({ actor, body }) => ({
      course: presentCourse(await requireOutline(actor, (await redeemGift(actor, body.code)).slug)),
    }),
  }),
];
