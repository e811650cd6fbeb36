import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { newBucket, REAL_SERVER } from "@/test/bucket";
import { aLearner } from "@/test/builders";
import { aCourse, sampleFile, upload } from "@/test/course-builders";
import { freshSite, settle, useSettings } from "@/test/site";
import { removeMedia } from "./remove-media";
import { LINK_SECONDS } from "./s3-store";
import { serveMedia } from "./serve-media";
import { readFile, storage, storeFile } from "./storage";

freshSite();

let bucket;
beforeEach(async () => useSettings((bucket = await newBucket()).settings));
afterEach(() => bucket.close());

const VIDEO = sampleFile("lesson.webm");
const get = (actor, { id }) => serveMedia(actor, id, new Request("http://localhost"));
const linkTo = async (actor, media) => (await get(actor, media)).headers.get("location");

test("a video and a download go to the bucket, and only their readers get a link", async () => {
  const { author, lesson } = await aCourse();
  const video = await upload(author, "video", lesson, "lesson.webm");
  const page = await upload(author, "download", lesson, "café.html", Buffer.from("<script>alert(1)</script>"));
  expect((await bucket.keys()).sort()).toEqual([video, page].map(({ id }) => `media/${id}`).sort());

  const part = await fetch(await linkTo(author, video), { headers: { range: "bytes=10-19" } });
  expect([part.status, part.headers.get("content-type"), Buffer.from(await part.arrayBuffer())]).toEqual([
    206,
    "video/webm",
    VIDEO.subarray(10, 20),
  ]);
  expect(Object.fromEntries((await fetch(await linkTo(author, page))).headers)).toMatchObject({
    "content-type": "application/octet-stream",
    "content-disposition": expect.stringMatching(/^attachment/),
  });
  await expect(get(await aLearner(), video)).rejects.toMatchObject({ code: "no_access" });

  await removeMedia(author, video.id);
  await settle();
  expect([await bucket.keys(), await readFile(video.id)]).toEqual([[`media/${page.id}`], null]);
});

test("captions come from the site itself, since a player takes them from no other origin", async () => {
  const { author, lesson } = await aCourse();
  const answer = await get(author, await upload(author, "captions", lesson, "captions.srt"));
  expect([answer.status, await answer.text()]).toEqual([200, expect.stringMatching(/^WEBVTT/)]);
});

test("a link expires", async () => {
  const { author, lesson } = await aCourse();
  const video = await upload(author, "video", lesson, "lesson.webm");
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() - (LINK_SECONDS + 5) * 1000);
  const old = await linkTo(author, video);
  vi.useRealTimers();
  expect((await fetch(old)).status).toBe(403);
});

test("a file of several parts comes back whole, and one that breaks off leaves nothing", async () => {
  const parts = [randomBytes(6e6), randomBytes(6e6)];
  expect(await storeFile("large", parts)).toBe(12e6);
  expect((await buffer(await readFile("large"))).equals(Buffer.concat(parts))).toBe(true);

  async function* broken() {
    yield* REAL_SERVER ? parts : [VIDEO];
    throw new Error("The line broke.");
  }
  await expect(storeFile("broken", broken())).rejects.toThrow("The line broke.");
  expect(await bucket.keys()).toEqual(["media/large"]);
});

test.runIf(REAL_SERVER)("a link opens no other file, and the bucket is closed without one", async () => {
  for (const id of ["one", "two"]) await storeFile(id, [VIDEO]);
  const link = await (await storage()).link("one", { contentType: "video/webm" });
  const tries = [link, link.replace("/one", "/two"), link.replace("video%2Fwebm", "text%2Fhtml"), link.split("?")[0]];
  expect(await Promise.all(tries.map(async (url) => (await fetch(url)).ok))).toEqual([true, false, false, false]);
});

test.runIf(REAL_SERVER)("what a crash left of an upload is cleared away, and nothing of anyone else's", async () => {
  for (const key of ["media/crashed", "other/running"]) await bucket.startUpload(key);
  await (await storage()).removePartial(new Date(Date.now() - 60_000));
  expect(await bucket.unfinished()).toHaveLength(2);
  await (await storage()).removePartial(new Date(Date.now() + 60_000));
  expect(await bucket.unfinished()).toEqual(["other/running"]);
});
