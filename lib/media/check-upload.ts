import { fileTypeFromBuffer } from "file-type";
import { BursarError } from "../bursar-error";
import type { MediaKind } from "../db/generated/enums";
import { HEAD_BYTES, MEDIA_KINDS, tooLarge } from "./kinds";

// A QuickTime or M4V file has the same container as an MP4, and browsers play it under that name.
const VIDEO_TYPES: Record<string, string> = {
  mp4: "video/mp4",
  m4v: "video/mp4",
  mov: "video/mp4",
  webm: "video/webm",
};
const IMAGE_TYPES = ["png", "apng", "jpg", "webp", "avif", "gif"];
const PROGRAMS = ["exe", "elf", "macho", "lnk"];

/** The type to serve a file under, going by its first bytes and never by its name. */
async function contentTypeOf(kind: MediaKind, head: Uint8Array): Promise<string> {
  if (head.length === 0) throw new BursarError("invalid_input", "This file is empty.");
  // A byte order mark and a letter can look like the start of an MP3.
  if (kind === "captions") return "text/vtt; charset=utf-8";
  const extension = (await fileTypeFromBuffer(head).catch(() => undefined))?.ext ?? "";
  const wrong = (wanted: string): BursarError =>
    new BursarError(
      "wrong_type",
      `This is ${extension ? `a file of type ${extension.toUpperCase()}, ` : ""}not ${wanted}.`,
    );
  switch (kind) {
    case "video":
      return VIDEO_TYPES[extension] ?? Promise.reject(wrong("an MP4, MOV or WebM video"));
    case "cover":
      return IMAGE_TYPES.includes(extension)
        ? "image/webp"
        : Promise.reject(wrong("a PNG, JPEG, WebP, AVIF or GIF picture"));
    case "download":
      if (PROGRAMS.includes(extension))
        throw new BursarError("wrong_type", "A program cannot be offered as a download.");
      return "application/octet-stream";
  }
}

export type CheckedUpload = { contentType: string; content: AsyncIterable<Uint8Array> };

/** Refuses a wrong type at the first bytes. The content passes through in pieces, and stops at the first byte too many. */
export async function checkUpload(
  kind: MediaKind,
  body: AsyncIterable<Uint8Array>,
  declaredBytes?: number,
): Promise<CheckedUpload> {
  const { maxBytes } = MEDIA_KINDS[kind];
  if (declaredBytes && declaredBytes > maxBytes) throw new BursarError("too_large", tooLarge(maxBytes));

  const source = body[Symbol.asyncIterator]();
  let size = 0;
  async function read(): Promise<Uint8Array | undefined> {
    const next = await source.next().catch(() => null);
    if (!next || (next.done && declaredBytes && size < declaredBytes))
      throw new BursarError("invalid_input", "The upload broke off before the end of the file. Try again.");
    size += next.value?.length ?? 0;
    if (size > maxBytes) throw new BursarError("too_large", tooLarge(maxBytes));
    return next.done ? undefined : next.value;
  }

  const first: Uint8Array[] = [];
  for (let chunk; size < HEAD_BYTES && (chunk = await read());) first.push(chunk);
  async function* content(): AsyncGenerator<Uint8Array> {
    yield* first;
    for (let chunk; (chunk = await read());) yield chunk;
  }
  return { contentType: await contentTypeOf(kind, Buffer.concat(first).subarray(0, HEAD_BYTES)), content: content() };
}
