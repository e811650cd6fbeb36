import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createUser } from "@/lib/accounts/create-user";
import { createCourse, priceCourse, publishCourse } from "@/lib/courses/edit-course";
import { addLesson } from "@/lib/courses/edit-outline";
import { readLesson } from "@/lib/courses/read-lesson";
import { saveLesson } from "@/lib/courses/save-lesson";
import { db } from "@/lib/db/client";
import { uploadMedia } from "@/lib/media/upload-media";
import { buyWithCard } from "@/lib/orders/buy-with-card";
import { listOrders } from "@/lib/orders/list-orders";
import { startOrderCheckout } from "@/lib/orders/start-order-checkout";
import { saveCreditPack } from "@/lib/products/credit-packs";
import { aLearner, attachCard, PASSWORD, theAdmin } from "./builders";
import { sandbox, settle } from "./site";

export const PAGE = { limit: 100 };

export function anInstructor(name = "Instructor") {
  return createUser({
    name,
    email: `${randomUUID()}@example.com`,
    password: PASSWORD,
    role: "instructor",
    verified: true,
  });
}

/** Saves a lesson as its form does, with `changes`. */
export async function editLesson(author, { id }, changes) {
  const { videoUrl, minutes, ...lesson } = await db().lesson.findUnique({ where: { id } });
  return saveLesson(author, id, { ...lesson, videoUrl: videoUrl ?? "", minutes: `${minutes}`, ...changes });
}

export async function aLesson(course, { title = "Lesson", sectionId = course.sectionId, ...changes } = {}) {
  const lesson = await addLesson(course.author, sectionId, { id: randomUUID(), title });
  return editLesson(course.author, lesson, { body: `The text of ${title}`, published: true, ...changes });
}

/** A published course at $49 or 30 credits, with one `lesson` that needs a purchase. */
export async function aCourse({
  title = "Knots",
  amount = "49",
  currency = "usd",
  creditPrice = "30",
  author = null,
} = {}) {
  author ??= await anInstructor();
  const made = await createCourse(author, { id: randomUUID(), title });
  const course = { ...made, author, sectionId: (await db().section.findFirst({ where: { courseId: made.id } })).id };
  await priceCourse(author, course.id, { amount, currency, creditPrice });
  const lesson = await aLesson(course, { needs: "purchase" });
  await publishCourse(author, course.id, true);
  return { ...course, lesson, productId: (await db().product.findUnique({ where: { courseId: course.id } }))?.id };
}

/** 50 credits for $40. */
export async function aPack(fields = {}) {
  const typed = { id: randomUUID(), name: "Pack", credits: "50", amount: "40", currency: "usd", ...fields };
  return { productId: (await saveCreditPack(await theAdmin(), typed)).id };
}

export async function aCardHolder(token?) {
  const learner = await aLearner();
  return { ...learner, card: await attachCard(learner, token) };
}

export function buy(learner, { productId }, more = {}) {
  return buyWithCard(learner, { productId, key: randomUUID(), ...more });
}

/** Pays in Checkout, and returns the order once the webhooks are handled. */
export async function checkOut(
  learner,
  { productId },
  { card = undefined, method = undefined, account = undefined, ...more } = {},
) {
  const { id } = await startOrderCheckout(learner, { productId, ...more });
  await (method ? sandbox.payWith(id, { method, account }) : sandbox.pay(id, card));
  await settle();
  return (await ordersOf(learner))[0];
}

export async function ordersOf(learner) {
  return (await listOrders(learner, PAGE)).rows;
}

export async function canOpen(learner, course, lesson = course.lesson) {
  return Boolean((await readLesson(learner, course.slug, lesson.slug))?.content);
}

export async function refundAtStripe({ stripePaymentId }, amount?) {
  await sandbox.dashboard.refunds.create({ payment_intent: stripePaymentId, amount });
  await settle();
}

export async function dispute({ stripePaymentId }) {
  await sandbox.dispute(stripePaymentId);
  await settle();
}

export async function decideDispute({ stripePaymentId }, verdict: "winning" | "losing") {
  const [{ id }] = (await sandbox.dashboard.disputes.list({ payment_intent: stripePaymentId })).data;
  await sandbox.dashboard.disputes.update(id, { evidence: { uncategorized_text: `${verdict}_evidence` } });
  await sandbox.dashboard.disputes.retrieve(id);
  await settle();
}

export function sampleFile(name) {
  return readFileSync(new URL(`./files/${name}`, import.meta.url));
}

export function upload(author, kind, target, name, bytes = sampleFile(name), more = {}) {
  return uploadMedia(author, { kind, target: target.id, name, ...more }, new Blob([bytes]).stream(), bytes.length);
}
