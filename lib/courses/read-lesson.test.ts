import { beforeEach, expect, test } from "vitest";
import { loadDemo } from "@/prisma/demo/load-demo";
import { aLearner, aSubscriber, theAdmin } from "@/test/builders";
import { sandbox, settle, freshSite } from "@/test/site";
import { listPlansOnSale } from "../plans/list-plans";
import { listCourses } from "./catalogue";
import { readLesson } from "./read-lesson";

freshSite();
beforeEach(() => loadDemo());

const LESSONS = [
  ["sql", "select-and-where"],
  ["sql", "joins"],
  ["money", "splitting"],
];

/** For a free lesson, one for any plan and one for Pro: "open", or the plan that it asks for. */
async function doors(actor) {
  const readings = await Promise.all(LESSONS.map((slugs) => readLesson(actor, ...slugs)));
  return readings.map(({ content, neededPlan }) => (content ? "open" : neededPlan.name));
}

async function subscriberOf(name) {
  return aSubscriber({ price: (await listPlansOnSale()).find((plan) => plan.name === name).prices[0] });
}

test("each reader gets the lessons of their plan and those below", async () => {
  expect(await doors(null)).toEqual(["open", "Plus", "Pro"]);
  expect(await doors({ ...(await aLearner()), role: "instructor" })).toEqual(["open", "Plus", "Pro"]);
  expect(await doors(await subscriberOf("Plus"))).toEqual(["open", "open", "Pro"]);
  expect(await doors(await subscriberOf("Pro"))).toEqual(["open", "open", "open"]);
  expect(await doors(await theAdmin())).toEqual(["open", "open", "open"]);
});

test("nothing that a page is given holds a locked lesson's text", async () => {
  const words = "A join pairs each row";
  expect((await readLesson(await theAdmin(), "sql", "joins")).content.body).toContain(words);
  const given = [
    await listCourses(null, { limit: 10 }),
    await readLesson(null, "sql", "joins"),
    await readLesson(null, "sql", "select-and-where"),
  ];
  expect(JSON.stringify(given)).not.toContain(words);
});

test("reading asks Stripe nothing, so lessons stay open in an outage", async () => {
  const learner = await subscriberOf("Pro");
  await settle();
  const before = await sandbox.requests();
  await doors(learner);
  expect(await sandbox.requests()).toEqual(before);
  await sandbox.fail({ kind: "down" });
  expect(await doors(learner)).toEqual(["open", "open", "open"]);
});

test("an unknown or malformed address is no lesson", async () => {
  expect([await readLesson(null, "sql", "nothing"), await readLesson(null, "\0", "joins")]).toEqual([null, null]);
});
