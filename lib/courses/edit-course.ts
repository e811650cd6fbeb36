import { z } from "zod";
import { requireInstructor, type Actor } from "../accounts/actor";
import { BursarError, fieldError, parseInput } from "../bursar-error";
import type { Tx } from "../db/client";
import type { Course } from "../db/generated/client";
import { takeLock, withLock } from "../db/with-lock";
import { discardMedia } from "../media/remove-media";
import { currencyField, readAmount } from "../money/amount-fields";
import { MAX_CREDITS } from "../products/credit-packs";
import { line, newIdField, wholeNumber } from "../typed-text";
import { auditCourse } from "./audit-course";
import { editing, requireCourse } from "./editable";
import { detailsRevision, priceRevision, refuseStale } from "./revisions";
import { freeSlug, slugField } from "./slugs";

export const titleField = line("The title", 100).min(1, "Enter a title.");
export const summaryField = line("The summary", 300);

const ADDRESSES = "course addresses";

const detailsSchema = z.object({
  title: titleField,
  summary: summaryField,
  slug: slugField,
  revision: z.string().optional(),
});

const priceSchema = z
  .object({
    amount: z.string().trim(),
    currency: currencyField,
    creditPrice: wholeNumber(0, MAX_CREDITS),
    revision: z.string().optional(),
  })
  .transform((typed, context) => ({ ...typed, amount: typed.amount ? readAmount(typed, context) : null }));

function editCourse<T>(actor: Actor, id: unknown, change: (tx: Tx, course: Course) => Promise<T>): Promise<T> {
  return editing(actor, (client) => requireCourse(actor, id, client), change);
}

/** Makes a draft with one empty section. The form brings the id, so sending it twice makes one course. */
export async function createCourse(actor: Actor, input: unknown): Promise<Course> {
  const { id: authorId } = requireInstructor(actor);
  const { id, title } = parseInput(z.object({ id: newIdField, title: titleField }), input);
  return withLock(ADDRESSES, async (tx) => {
    if (await tx.course.count({ where: { id } })) return requireCourse(actor, id, tx);
    const { _max } = await tx.course.aggregate({ _max: { position: true } });
    const slug = await freeSlug(title, "course", (slug) => tx.course.count({ where: { slug } }));
    const sections = { create: { title: "Lessons", position: 0 } };
    const data = { id, authorId, title, slug, summary: "", position: (_max.position ?? 0) + 1, sections };
    return auditCourse(tx, actor, id, () => tx.course.create({ data }));
  });
}

/** Returns the new revision of the details. */
export function saveCourse(actor: Actor, id: unknown, input: unknown): Promise<string> {
  return editCourse(actor, id, async (tx, course) => {
    const { id: courseId } = course;
    const { revision, ...data } = parseInput(detailsSchema, input);
    refuseStale(revision, detailsRevision(course));
    await takeLock(tx, ADDRESSES);
    if (await tx.course.count({ where: { slug: data.slug, id: { not: courseId } } }))
      throw fieldError("invalid_input", "slug", "Another course has this address.");
    await tx.product.updateMany({ where: { courseId }, data: { name: data.title } });
    return detailsRevision(await tx.course.update({ where: { id: courseId }, data }));
  });
}

/** An empty amount takes the course off sale. Its seller is its author, whoever sets the price. Returns the new revision. */
export function priceCourse(actor: Actor, id: unknown, input: unknown): Promise<string> {
  return editCourse(actor, id, async (tx, course) => {
    const { id: courseId, authorId: sellerId, title: name, published } = course;
    const { amount, currency, creditPrice, revision } = parseInput(priceSchema, input);
    const before = await tx.product.findUnique({ where: { courseId } });
    refuseStale(revision, priceRevision(course, before));
    const priced = await tx.course.update({ where: { id: courseId }, data: { creditPrice: creditPrice || null } });
    if (amount === null) {
      await tx.product.updateMany({ where: { courseId }, data: { archived: true } });
    } else {
      const changed = before?.amount !== amount || before.currency !== currency;
      await tx.product.upsert({
        where: { courseId },
        create: { kind: "course", courseId, sellerId, name, amount, currency },
        update: { amount, currency, archived: false, revision: { increment: Number(changed) } },
      });
    }
    if (published) await refuseUnreachable(tx, courseId);
    return priceRevision(priced, await tx.product.findUnique({ where: { courseId } }));
  });
}

/** A published lesson that needs a purchase must be for sale in some way. Call it after a change, before the commit. */
export async function refuseUnreachable(tx: Tx, courseId: string): Promise<void> {
  const unsold = { creditPrice: null, OR: [{ product: null }, { product: { archived: true } }] };
  const lesson = await tx.lesson.findFirst({ where: { courseId, published: true, needs: "purchase", course: unsold } });
  if (lesson) throw new BursarError("not_now", `“${lesson.title}” needs a purchase, so the course needs a price.`);
}

export function publishCourse(actor: Actor, id: unknown, published: boolean): Promise<void> {
  return editCourse(actor, id, async (tx, { id: courseId }) => {
    if (published) {
      if (!(await tx.lesson.count({ where: { courseId, published: true } })))
        throw new BursarError("not_now", "Add a lesson before you publish the course.");
      await refuseUnreachable(tx, courseId);
    }
    await tx.course.update({ where: { id: courseId }, data: { published } });
  });
}

export function deleteCourse(actor: Actor, id: unknown): Promise<void> {
  return editCourse(actor, id, async (tx, { id: courseId, published }) => {
    const ordered = await tx.order.count({ where: { product: { courseId }, status: { not: "failed" } } });
    if (ordered || (await tx.enrolment.count({ where: { courseId } })))
      throw new BursarError(
        "not_now",
        "People have bought this course, so it stays. Unpublish it to hide it from others.",
      );
    if (published) throw new BursarError("not_now", "Unpublish the course first.");
    await discardMedia(tx, { courseId });
    await tx.product.updateMany({ where: { courseId }, data: { archived: true } });
    await tx.course.delete({ where: { id: courseId } });
  });
}
