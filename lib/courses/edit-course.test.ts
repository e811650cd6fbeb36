import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { aLearner, aPlan, aSubscriber, theAdmin } from "@/test/builders";
import { aCardHolder, aCourse, aLesson, anInstructor, buy, canOpen, editLesson, PAGE } from "@/test/course-builders";
import { freshSite } from "@/test/site";
import { db } from "../db/client";
import { listProductsOnSale } from "../products/list-products";
import { findCourse, listCourses } from "./catalogue";
import { createCourse, deleteCourse, priceCourse, publishCourse, saveCourse } from "./edit-course";
import { addSection, deleteSection, moveLesson, moveSection } from "./edit-outline";
import { findLastCourse, listLibrary } from "./library";
import { nextLesson } from "./next-lesson";
import { saveProgress } from "./progress";
import { requireOpen } from "./require-open";

freshSite();

const NO_PRICE = { amount: "", currency: "usd", creditPrice: "" };

test("each kind of lesson opens to the right people, the same for its page as for its files", async () => {
  const [course, plan] = [await aCourse(), await aPlan()];
  const lessons = [
    await aLesson(course, { needs: "nothing" }),
    await aLesson(course, { needs: "plan" }),
    course.lesson,
    await aLesson(course, { needs: "nothing", published: false }),
  ];
  const buyer = await aCardHolder();
  await buy(buyer, course);
  const readers = {
    visitor: null,
    instructor: await anInstructor(),
    subscriber: await aSubscriber(plan),
    buyer,
    author: course.author,
    admin: await theAdmin(),
  };
  async function doors() {
    const found = {};
    for (const [name, reader] of Object.entries(readers)) {
      const pages = await Promise.all(lessons.map((lesson) => canOpen(reader, course, lesson)));
      const files = await Promise.allSettled(lessons.map(({ id }) => requireOpen(reader, { lessonId: id })));
      expect(files.map(({ status }) => status === "fulfilled")).toEqual(pages);
      found[name] = pages.map(Number).join("");
    }
    return found;
  }
  expect(await doors()).toEqual({
    visitor: "1000",
    instructor: "1000",
    subscriber: "1100",
    buyer: "1110",
    author: "1111",
    admin: "1111",
  });

  await publishCourse(course.author, course.id, false);
  expect(await doors()).toEqual({
    visitor: "0000",
    instructor: "0000",
    subscriber: "0000",
    buyer: "1110",
    author: "1111",
    admin: "1111",
  });
  expect([(await listCourses(buyer, PAGE)).rows, (await listProductsOnSale(PAGE)).rows]).toEqual([[], []]);
  await expect(deleteCourse(course.author, course.id)).rejects.toThrow("People have bought");
});

test("lessons and sections move, and a lesson crosses into the next section", async () => {
  const course = await aCourse();
  const { author, lesson } = course;
  const second = { id: randomUUID(), title: "Second" };
  await Promise.all([1, 2].map(() => addSection(author, course.id, second)));
  await aLesson(course, { title: "B" });
  await aLesson(course, { title: "C", sectionId: second.id });
  const outline = async () =>
    (await findCourse(null, course.slug)).course.sections
      .map(({ lessons }) => lessons.map(({ title }) => title[0]).join(""))
      .join("|");

  const seen = [];
  for (const direction of ["up", "down", "down", "down", "down", "up", "up"]) {
    await moveLesson(author, lesson.id, direction);
    seen.push(await outline());
  }
  expect(seen).toEqual(["LB|C", "BL|C", "B|LC", "B|CL", "B|CL", "B|LC", "BL|C"]);
  await moveSection(author, second.id, "up");
  expect(await outline()).toBe("C|BL");
  await expect(deleteSection(author, second.id)).rejects.toThrow("lessons first");
});

test("addresses come from titles and never clash, and a form that is sent twice makes one course", async () => {
  const author = await anInstructor();
  const id = randomUUID();
  const forms = [
    { id, title: "Über C++ & Go" },
    { id, title: "Über C++ & Go" },
    ...["Über C++ & Go", "日本語"].map((title) => ({ id: randomUUID(), title })),
  ];
  const made = await Promise.all(forms.map((form) => createCourse(author, form)));
  expect([...new Set(made.map(({ slug }) => slug))].sort()).toEqual(["course", "ueber-c-and-go", "ueber-c-and-go-2"]);
  await expect(saveCourse(author, id, { title: "A", summary: "", slug: "Course" })).rejects.toThrow(
    "Another course has this address",
  );
  await expect(saveCourse(author, id, { title: "A", summary: "", slug: "a", revision: "older" })).rejects.toThrow(
    "saved elsewhere",
  );
  await expect(publishCourse(author, id, true)).rejects.toThrow("Add a lesson");
});

test("a published lesson that needs a purchase keeps its course on sale", async () => {
  const course = await aCourse();
  await expect(priceCourse(course.author, course.id, NO_PRICE)).rejects.toThrow("needs a price");
  expect((await listProductsOnSale(PAGE)).rows).toMatchObject([{ amount: 4900, revision: 1 }]);
  await editLesson(course.author, course.lesson, { needs: "plan" });
  await priceCourse(course.author, course.id, NO_PRICE);
  expect((await listProductsOnSale(PAGE)).rows).toEqual([]);
  await expect(editLesson(course.author, course.lesson, { needs: "purchase" })).rejects.toThrow("needs a price");
});

test("a lesson's old form overwrites nothing, and text past a limit is refused", async () => {
  const { author, lesson } = await aCourse();
  const save = (changes) => editLesson(author, lesson, changes);
  await save({ body: "Newer\r\n" });
  await expect(save({ body: "Older", revision: lesson.revision })).rejects.toThrow("saved elsewhere");
  await expect(save({ body: "a".repeat(100_001) })).rejects.toThrow("at most 100,000");
  await expect(save({ body: "a\0" })).rejects.toThrow("null character");
  for (const body of [`${">".repeat(50)} a`, `${"- ".repeat(2000)}a`])
    await expect(save({ body })).rejects.toThrow("nested at most");
  await expect(save({ body: `${"|a".repeat(5000)}|\n${"|-".repeat(5000)}|\n${"x\n".repeat(5000)}` })).rejects.toThrow(
    "30 columns",
  );
  await expect(save({ body: `\`\`\`js\n${"`${".repeat(10_000)}` })).rejects.toThrow("too tangled");
  await expect(save({ videoUrl: "javascript:alert(1)" })).rejects.toThrow("YouTube or Vimeo");
  expect((await db().lesson.findUnique({ where: { id: lesson.id } })).body).toBe("Newer\n");
});

test("search wants every word, in any case, and finds nothing in a lesson's text or in a draft", async () => {
  const [knots] = [await aCourse(), await aCourse({ title: "100% Éclairs" })];
  await aLesson(knots, { title: "Bowline", body: "rabbit" });
  await aLesson(knots, { title: "Hitch", published: false });
  const found = async (search) => (await listCourses(null, PAGE, search)).rows.map(({ title }) => title);
  expect([await found(" BOWL  knots "), await found("%"), await found("ÉCLAIR"), await found("éclair")]).toEqual([
    ["Knots"],
    ...Array(3).fill(["100% Éclairs"]),
  ]);
  for (const search of ["bowline éclairs", "rabbit", "hitch", "_", "\\", "'\0;"])
    expect(await found(search)).toEqual([]);
});

test("the library has what is owned or begun, and leads back to where the learner left off", async () => {
  const [owned, begun, learner] = [
    await aCourse({ title: "Owned" }),
    await aCourse({ title: "Begun" }),
    await aCardHolder(),
  ];
  await aCourse({ title: "Untouched" });
  const [first, second] = [await aLesson(begun, { needs: "nothing" }), await aLesson(begun, { needs: "nothing" })];
  await buy(learner, owned);
  await saveProgress(learner, owned.lesson.id, {});
  await saveProgress(learner, first.id, { seconds: 5 });
  expect(nextLesson(await findLastCourse(learner)).id).toBe(first.id);
  await saveProgress(learner, first.id, { completed: true });
  expect(nextLesson(await findLastCourse(learner)).id).toBe(second.id);

  expect((await listLibrary(learner, PAGE)).rows).toMatchObject([
    { title: "Owned", owned: true },
    { title: "Begun", owned: false },
  ]);
  expect((await listLibrary(await aLearner(), PAGE)).rows).toEqual([]);
  await expect(saveProgress(learner, begun.lesson.id, {})).rejects.toMatchObject({ code: "no_access" });
});
