import { existsSync, readdirSync, statSync } from "node:fs";
import sharp from "sharp";
import { expect, test } from "vitest";
import { aCourse, sampleFile, upload } from "@/test/course-builders";
import { eventually, freshSite, settle } from "@/test/site";
import { settings } from "../config/settings";
import { deleteLesson } from "../courses/edit-outline";
import { db } from "../db/client";
import { checkUpload } from "./check-upload";
import { serveMedia } from "./serve-media";
import { uploadMedia } from "./upload-media";

freshSite();

const VIDEO = sampleFile("lesson.webm");
const MB = Buffer.alloc(1024 ** 2);

const stored = ({ id }) => existsSync(`${settings().mediaDir}/${id}`);
const partials = () => readdirSync(settings().mediaDir).filter((name) => name.endsWith(".part"));
const get = (actor, { id }, headers = {}, method = "GET") =>
  serveMedia(actor, id, new Request("http://localhost", { headers, method }));

test("a video is served whole or by range", async () => {
  const { author, lesson } = await aCourse();
  const video = await upload(author, "video", lesson, "named.mp4", VIDEO);
  const size = VIDEO.length;
  for (const [headers, status, start, end] of [
    [{}, 200, 0, size],
    [{ range: "bytes=10-19" }, 206, 10, 20],
    [{ range: "bytes=100-" }, 206, 100, size],
    [{ range: "bytes=-5" }, 206, size - 5, size],
    [{ range: `bytes=-${size * 2}` }, 206, 0, size],
    [{ range: `bytes=0-${size * 2}` }, 206, 0, size],
    [{ range: "bytes=0-1,5-6" }, 200, 0, size],
    [{ range: "bytes=x" }, 200, 0, size],
    [{ range: "bytes=0-1", "if-range": '"older"' }, 200, 0, size],
  ]) {
    const response = await get(author, video, headers);
    const range = status === 206 ? `bytes ${start}-${end - 1}/${size}` : null;
    expect(
      [response.status, response.headers.get("content-range"), response.headers.get("content-type")],
      headers.range,
    ).toEqual([status, range, "video/webm"]);
    expect(Buffer.from(await response.arrayBuffer()).equals(VIDEO.subarray(start, end))).toBe(true);
  }
  const beyond = await get(author, video, { range: `bytes=${size}-` });
  expect([beyond.status, beyond.headers.get("content-range")]).toEqual([416, `bytes */${size}`]);
  const cached = { "if-none-match": `"${video.id}"` };
  expect([(await get(author, video, cached)).status, (await get(author, video, {}, "HEAD")).body]).toEqual([304, null]);
  await expect(get(null, video, cached)).rejects.toMatchObject({ code: "signed_out" });
});

test("an upload reaches the disk while it is still arriving, and one that breaks off leaves the old video", async () => {
  const { author, lesson } = await aCourse();
  const old = await upload(author, "video", lesson, "lesson.webm");
  let partial;
  async function* body() {
    yield* [VIDEO, MB, MB];
    await eventually(() =>
      expect(
        (partial = partials().find((name) => statSync(`${settings().mediaDir}/${name}`).size > 2 * MB.length)),
      ).toBeDefined(),
    );
    throw new Error("aborted");
  }
  await expect(uploadMedia(author, { kind: "video", target: lesson.id, name: "new.webm" }, body())).rejects.toThrow(
    "broke off",
  );
  expect([partial, partials().includes(partial)]).toEqual([expect.any(String), false]);
  expect([await db().media.findMany(), stored(old)]).toEqual([[old], true]);
});

test("2 GB pass and one byte more does not, whether or not the size was declared", async () => {
  async function* body(extra) {
    for (let count = 0; count < 2048; count++) yield MB;
    yield MB.subarray(0, extra);
  }
  const drain = async (extra) => (await Array.fromAsync((await checkUpload("download", body(extra))).content)).length;
  expect(await drain(0)).toBe(2049);
  await expect(drain(1)).rejects.toThrow("larger than 2 GB");
  await expect(checkUpload("video", null, 2 ** 31 + 1)).rejects.toThrow("larger than 2 GB");
});

test("the type goes by the content, not by the name", async () => {
  const course = await aCourse();
  const { author, lesson } = course;
  const picture = sampleFile("cover.jpg");
  for (const [kind, bytes, cause] of [
    ["video", picture, "of type JPG, not an MP4"],
    ["video", Buffer.from("<script>"), "not an MP4"],
    ["video", Buffer.alloc(0), "empty"],
    ["cover", Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>'), "not a PNG"],
    ["cover", picture.subarray(0, 300), "damaged"],
    ["captions", VIDEO, "not a WebVTT"],
    ["download", Buffer.from("MZ".padEnd(100, "\0")), "A program"],
  ]) {
    await expect(upload(author, kind, kind === "cover" ? course : lesson, "file.mp4", bytes)).rejects.toThrow(cause);
  }
  expect(await db().media.count()).toBe(0);
});

test("a cover is sized for the pages, and a download can only be saved", async () => {
  const course = await aCourse();
  const cover = await get(null, await upload(course.author, "cover", course, "cover.jpg"));
  expect(await sharp(Buffer.from(await cover.arrayBuffer())).metadata()).toMatchObject({
    format: "webp",
    width: 1280,
    height: 720,
  });
  const page = await upload(course.author, "download", course.lesson, '..\\"né" 日.html', Buffer.from("<script>"));
  expect(Object.fromEntries((await get(course.author, page, {}, "HEAD")).headers)).toMatchObject({
    "content-type": "application/octet-stream",
    "content-disposition": expect.stringMatching(/^attachment; .*filename\*=UTF-8''%22n%C3%A9%22%20%E6%97%A5\.html$/),
  });
});

test("a file goes when it is superseded, and with its lesson", async () => {
  const { author, lesson } = await aCourse();
  const captions = (language) => upload(author, "captions", lesson, "captions.srt", undefined, { language });
  const files = [await upload(author, "video", lesson, "lesson.webm"), await captions("en"), await captions("fr")];
  files.push(await upload(author, "video", lesson, "lesson.mp4"), await captions("en"));
  await settle();
  expect(files.map(stored)).toEqual([false, false, true, true, true]);
  await deleteLesson(author, lesson.id);
  await settle();
  expect(files.filter(stored)).toEqual([]);
});
