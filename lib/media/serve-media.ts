import { Readable } from "node:stream";
import { create as dispositionOf } from "content-disposition";
import { parse as parseRange, type Range } from "range-parser";
import type { Actor } from "../accounts/actor";
import { BursarError } from "../bursar-error";
import { requireOpen } from "../courses/require-open";
import { db } from "../db/client";
import { isIdentifier } from "../typed-text";
import { storage } from "./storage";

const UNSATISFIABLE = 2;

/** Null when all of it lies beyond the file. A malformed header, or one for several ranges, gets the whole file. */
function rangeOf(header: string | null, size: number): Range | undefined | null {
  if (!header?.startsWith("bytes=")) return undefined;
  const { code, ranges } = parseRange(size, header);
  if (code === UNSATISFIABLE && ranges.length === 0) return null;
  return ranges.length === 1 ? ranges[0] : undefined;
}

/** Answers a GET or HEAD for a file, to those who may open its lesson. */
export async function serveMedia(
  actor: Actor,
  id: string,
  { method, headers: asked, signal }: Request,
): Promise<Response> {
  const media = isIdentifier(id) && (await db().media.findUnique({ where: { id } }));
  if (!media) throw new BursarError("not_found", "There is no such lesson or file.");
  await requireOpen(actor, media);

  const [store, { kind, contentType }] = [await storage(), media];
  const disposition = kind === "download" ? dispositionOf(media.name) : undefined;
  // Covers and captions are small, and captions from another origin would need the bucket to allow that.
  if (store.link && method === "GET" && (kind === "video" || kind === "download")) {
    const link = await store.link(id, { contentType, disposition });
    return new Response(null, { status: 302, headers: { Location: link, "Cache-Control": "no-store" } });
  }

  const [size, etag] = [Number(media.size), `"${id}"`];
  const headers = new Headers({
    ETag: etag,
    "Accept-Ranges": "bytes",
    // A file never changes, but access does, so the browser asks each time.
    "Cache-Control": kind === "cover" ? "private, max-age=31536000, immutable" : "private, no-cache",
    "Content-Security-Policy": "default-src 'none'; media-src 'self'; sandbox allow-same-origin",
    "Cross-Origin-Resource-Policy": kind === "cover" ? "cross-origin" : "same-origin",
    "X-Content-Type-Options": "nosniff",
  });
  if (asked.get("if-none-match")?.includes(etag)) return new Response(null, { status: 304, headers });

  const range = (asked.get("if-range") ?? etag) === etag ? rangeOf(asked.get("range"), size) : undefined;
  if (range !== undefined) headers.set("Content-Range", `bytes ${range ? `${range.start}-${range.end}` : "*"}/${size}`);
  if (range === null) return new Response(null, { status: 416, headers });

  headers.set("Content-Type", contentType);
  headers.set("Content-Length", String(range ? range.end - range.start + 1 : size));
  if (disposition) headers.set("Content-Disposition", disposition);
  const answer = { status: range ? 206 : 200, headers };
  if (method === "HEAD") return new Response(null, answer);
  const file = await store.read(id, range);
  if (!file) throw new Error(`The file ${id} is missing from storage.`);
  // A player drops requests all the time, and nothing reads the body of one that is dropped before its headers.
  if (signal.aborted) file.destroy();
  else signal.addEventListener("abort", () => file.destroy());
  return new Response(Readable.toWeb(file) as ReadableStream, answer);
}
