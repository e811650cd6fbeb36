import type { Actor } from "../accounts/actor";
import { changesBetween } from "../audit/changes";
import { recordAction } from "../audit/record-action";
import type { Tx } from "../db/client";
import { DEFAULT_LOCALE } from "../locale";
import { formatMoney } from "../money/format-money";
import { IN_ORDER } from "./in-order";

/** A whole course as one flat record, so that any edit shows as a difference. A lesson's text is told by its revision. */
async function describe(tx: Tx, id: string): Promise<({ title: string } & Record<string, unknown>) | null> {
  const lessons = { omit: { body: true, html: true }, include: { plan: true }, orderBy: IN_ORDER } as const;
  const course = await tx.course.findUnique({
    where: { id },
    include: { product: true, media: true, sections: { include: { lessons }, orderBy: IN_ORDER } },
  });
  if (!course) return null;
  const { title, summary, slug, published, creditPrice, product, media, sections } = course;
  const ofLessons = sections.flatMap((section) =>
    section.lessons.flatMap(({ slug, title, published, needs, plan, videoUrl, revision }, index) =>
      Object.entries({
        title,
        published,
        needs: plan?.name ?? needs,
        videoUrl,
        revision,
        place: `${section.title} ${index + 1}`,
      }).map(([name, value]) => [`lesson ${slug} ${name}`, value]),
    ),
  );
  return {
    ...{ title, summary, slug, published, creditPrice },
    price: product && !product.archived ? formatMoney(product, DEFAULT_LOCALE) : null,
    ...Object.fromEntries(sections.map((section, index) => [`section ${index + 1}`, section.title])),
    ...Object.fromEntries(ofLessons),
    ...Object.fromEntries(media.map((file) => [`${file.kind} ${file.id.slice(0, 8)}`, file.name])),
  };
}

/** Runs a change to a course, and records it in the audit log when an admin makes it. */
export async function auditCourse<T>(tx: Tx, actor: Actor, courseId: string, change: () => Promise<T>): Promise<T> {
  if (actor?.role !== "admin") return change();
  const before = await describe(tx, courseId);
  const result = await change();
  const after = await describe(tx, courseId);
  if (Object.keys(changesBetween(before, after)).length > 0) {
    const action = `${before ? (after ? "Edited" : "Deleted") : "Created"} a course`;
    await recordAction(tx, actor, { action, subject: (after ?? before)?.title, before: after && before, after });
  }
  return result;
}
