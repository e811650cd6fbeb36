import slugify from "@sindresorhus/slugify";
import { line } from "../typed-text";

export const slugField = line("The address", 80)
  .toLowerCase()
  .regex(/^[a-z\d]+(-[a-z\d]+)*$/, "Use the letters a to z, digits and single dashes.");

/** An address made from a title, numbered if it is taken. `fallback` is for a title with no Latin spelling. */
export async function freeSlug(
  title: string,
  fallback: string,
  taken: (slug: string) => Promise<number>,
): Promise<string> {
  const base = slugify(title, { decamelize: false }).slice(0, 70).replace(/-$/, "") || fallback;
  for (let number = 1; ; number++) {
    const slug = number === 1 ? base : `${base}-${number}`;
    if (!(await taken(slug))) return slug;
  }
}
