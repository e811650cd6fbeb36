import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { ADMIN, eventsHandled, PASSWORD } from "../steps";
import { newCaller } from "./caller";

const TEXT = "Words that only a buyer may read";

/** A course with an author and a buyer, four people who are neither, and the ids that the table's rows need. */
export async function buildWorld(site) {
  const visitor = await newCaller(site.url);
  async function person(role) {
    const credentials = { email: `${role}-${randomUUID()}@example.com`, password: PASSWORD };
    const { user } = (await visitor.api("POST /users", { ...credentials, name: role })).json();
    await site.sql(`UPDATE "User" SET role = '${role}' WHERE id = '${user.id}'`);
    return Object.assign(await newCaller(site.url, credentials), { id: user.id });
  }
  const [learner, instructor, author, buyer] = await Promise.all(
    ["learner", "instructor", "instructor", "learner"].map(person),
  );
  const admin = await newCaller(site.url, ADMIN);
  const first = async (sql) => (await site.sql(sql))[0];

  /** Makes a course, a section or a lesson as the author, and returns its id. */
  async function make(action, parent = {}) {
    const id = randomUUID();
    await author.submit(action, { ...parent, id, title: id });
    return id;
  }
  const courseId = await make("createCourseAction");
  const sectionId = await make("addSectionAction", { courseId });
  const lessonId = await make("addLessonAction", { sectionId });
  async function lessonForm() {
    const { revision } = await first(`SELECT revision FROM "Lesson" WHERE id = '${lessonId}'`);
    return {
      lessonId,
      revision,
      title: "Lesson",
      slug: "lesson",
      summary: "",
      body: TEXT,
      videoUrl: "",
      minutes: "",
      needs: "purchase",
      published: "on",
    };
  }
  await author.submit("saveLessonAction", await lessonForm());
  await author.submit("priceCourseAction", { courseId, amount: "49", currency: "usd", creditPrice: "10" });
  await author.submit("publishCourseAction", { courseId, published: true });
  const draftId = await make("createCourseAction");

  const upload = (caller, kind, target, name) =>
    caller.fetch(`/api/media?${new URLSearchParams({ kind, target, name })}`, {
      method: "PUT",
      data: readFileSync(`test/files/${name}`),
    });
  const uploaded = async (...args) => (await upload(author, ...args)).json().id;
  const media = {
    cover: await uploaded("cover", courseId, "cover.jpg"),
    draftCover: await uploaded("cover", draftId, "cover.jpg"),
    video: await uploaded("video", lessonId, "lesson.webm"),
    captions: await uploaded("captions", lessonId, "captions.srt"),
    download: await uploaded("download", lessonId, "captions.srt"),
  };

  const { productId } = (await visitor.api(`GET /courses/${courseId}`)).json();
  const [plan] = (await visitor.api("GET /plans")).json().data;
  const priceId = plan.prices[0].id;
  const cardId = (await buyer.api("POST /payment-methods", { token: "pm_card_visa" })).json().paymentMethod.id;
  const { order } = (await buyer.api("POST /orders", { productId })).json();
  const { order: gift } = (await buyer.api("POST /orders", { productId, gift: true })).json();
  const checkout = (await buyer.api("POST /checkout-sessions", { priceId })).json();
  await site.sandbox.pay(checkout.id);
  await eventsHandled(site);
  expect([order.status, gift.codes.length]).toEqual(["paid", 1]);

  const theirs = `("authorId" = '${author.id}')`;
  const parts = `"courseId" IN (SELECT id FROM "Course" WHERE ${theirs})`;
  const GUARDED = {
    ...{
      Site: true,
      Plan: true,
      Price: true,
      PromotionCode: true,
      Product: true,
      GiftCode: true,
      Complimentary: true,
      AuditEntry: true,
      Logo: true,
      LegalPage: true,
      Import: true,
      Course: theirs,
    },
    ...{ Section: parts, Lesson: parts, Media: parts, Order: `"buyerId" = '${buyer.id}'`, User: `id = '${buyer.id}'` },
    ...Object.fromEntries(
      ["Transaction", "Subscription", "ApiToken"].map((table) => [table, `"userId" = '${buyer.id}'`]),
    ),
    Card: `"stripeCustomerId" IN (SELECT "stripeId" FROM "Customer" WHERE "userId" = '${buyer.id}')`,
  };
  const digests = Object.entries(GUARDED).map(
    ([table, where]) =>
      `(SELECT md5(string_agg(t::text, '' ORDER BY t::text)) FROM "${table}" t WHERE ${where}) AS "${table}"`,
  );

  return {
    ...{ visitor, learner, instructor, admin, author, buyer },
    ...{
      courseId,
      draftId,
      sectionId,
      lessonId,
      productId,
      priceId,
      cardId,
      media,
      planId: plan.id,
      orderId: order.id,
    },
    ...{ make, lessonForm, upload, uploaded, first, checkoutId: checkout.id, text: TEXT },
    invoiceId: (await first(`SELECT id FROM "Invoice" WHERE "userId" = '${buyer.id}'`)).id,
    paymentId: (await first(`SELECT id FROM "Transaction" WHERE "orderId" = '${gift.id}'`)).id,
    /** No answer to an outsider may hold any of these. */
    secrets: [TEXT, gift.codes[0].code, buyer.credentials.email, author.credentials.email],
    countActions: async () => (await first('SELECT count(*)::int FROM "AuditEntry"')).count,
    /** What no outsider's call may change. */
    snapshot: () => first(`SELECT ${digests.join(", ")}`),
  };
}
