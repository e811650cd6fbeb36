import { db } from "../db/client";
import { loadSiteLook } from "./site";

/** One sitemap holds no more. */
const MOST_PATHS = 50_000;

/** The pages that a visitor can read in full. */
export async function listPublicPaths(): Promise<string[]> {
  const [{ legalPages }, courses] = await Promise.all([
    loadSiteLook(),
    db().course.findMany({
      where: { published: true },
      select: { slug: true, lessons: { where: { published: true, needs: "nothing" }, select: { slug: true } } },
    }),
  ]);
  return [
    ...["/", "/courses", "/pricing"],
    ...legalPages.map(({ kind }) => `/${kind}`),
    ...courses.map(({ slug }) => `/courses/${slug}`),
    ...courses.flatMap(({ slug, lessons }) => lessons.map((lesson) => `/courses/${slug}/${lesson.slug}`)),
  ].slice(0, MOST_PATHS);
}
