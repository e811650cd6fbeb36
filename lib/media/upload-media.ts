import { randomUUID } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { z } from "zod";
import { requireInstructor, type Actor } from "../accounts/actor";
import { BursarError, parseInput } from "../bursar-error";
import { editing, requireCourse, requireLesson } from "../courses/editable";
import { db, type Tx } from "../db/client";
import type { Media } from "../db/generated/client";
import { countAttempt } from "../limits/rate-limit";
import { line } from "../typed-text";
import { CAPTION_LANGUAGES } from "./caption-languages";
import { checkUpload } from "./check-upload";
import { fitCover } from "./fit-cover";
import { discardMedia } from "./remove-media";
import { deleteFile, storeFile } from "./storage";
import { toWebVtt } from "./to-web-vtt";

const MAX_DOWNLOADS = 50;

const schema = z.object({
  kind: z.enum(["cover", "video", "captions", "download"], "kind must be cover, video, captions or download."),
  /** The course's id for a cover, and otherwise the lesson's. */
  target: z.string("target must be the id of a course or a lesson."),
  name: line("The file’s name", 255)
    .transform((name) => name.replace(/^.*[/\\]/, "").replace(/\p{Bidi_Control}/gu, ""))
    .refine(Boolean, "The file has no name."),
  language: z.enum(CAPTION_LANGUAGES, "Choose the captions’ language.").default("en"),
});

type Admitted = z.output<typeof schema> & {
  find: (client?: Tx) => Promise<{ id: string; courseId: string; lessonId: string | null }>;
};

async function admit(actor: Actor, input: unknown): Promise<Admitted> {
  requireInstructor(actor);
  const fields = parseInput(schema, input);
  const { kind, target, name } = fields;
  const find: Admitted["find"] = async (client) => {
    if (kind === "cover")
      return { id: target, courseId: (await requireCourse(actor, target, client)).id, lessonId: null };
    const { id, courseId } = await requireLesson(actor, target, client);
    return { id, courseId, lessonId: id };
  };
  const others = { kind, name: { not: name }, lessonId: target };
  await find();
  if (kind === "download" && (await db().media.count({ where: others })) >= MAX_DOWNLOADS)
    throw new BursarError("not_now", `A lesson has at most ${MAX_DOWNLOADS} downloads.`);
  return { ...fields, find };
}

/** Throws what an upload that begins with `head` would. A browser reads no refusal until it has sent the whole file. */
export async function tryUpload(actor: Actor, input: unknown, head: AsyncIterable<Uint8Array>): Promise<void> {
  await checkUpload((await admit(actor, input)).kind, head);
}

/**
 * Stores a cover, a video, captions or a download. It takes the place of the one that it supersedes only when it is
 * whole. A video or a download is never in memory; the two small kinds are, to be converted.
 */
export async function uploadMedia(
  actor: Actor,
  input: unknown,
  body: AsyncIterable<Uint8Array>,
  declaredBytes?: number,
): Promise<Media> {
  await countAttempt("uploadsPerUser", requireInstructor(actor).id);
  const { kind, name, language, find } = await admit(actor, input);
  const { contentType, content } = await checkUpload(kind, body, declaredBytes);
  const id = randomUUID();
  const converted =
    (kind === "cover" && [await fitCover(await buffer(content))]) ||
    (kind === "captions" && [Buffer.from(toWebVtt(await buffer(content), language))]);
  const size = await storeFile(id, converted || content);
  try {
    return await editing(actor, find, async (tx, { courseId, lessonId }) => {
      const slot = { courseId, lessonId, kind, language: kind === "captions" ? language : null };
      await discardMedia(tx, kind === "download" ? { ...slot, name } : slot);
      return tx.media.create({ data: { ...slot, id, name, contentType, size } });
    });
  } catch (error) {
    await deleteFile(id);
    throw error;
  }
}
