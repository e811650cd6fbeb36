import type { MediaKind } from "../db/generated/enums";

const MB = 1024 ** 2;
const GB = 1024 ** 3;

/** As much as it takes to tell a file's type. */
export const HEAD_BYTES = 4100;

/** What each kind of upload may be. `accept` only guides the browser's file picker. */
export const MEDIA_KINDS: Record<MediaKind, { maxBytes: number; accept?: string }> = {
  video: { maxBytes: 2 * GB, accept: "video/mp4,video/webm,video/quicktime,.m4v" },
  download: { maxBytes: 2 * GB },
  cover: { maxBytes: 20 * MB, accept: "image/png,image/jpeg,image/webp,image/avif,image/gif" },
  captions: { maxBytes: 2 * MB, accept: ".vtt,.srt" },
};

export function formatSize(bytes: number | bigint): string {
  const size = Number(bytes);
  const [unit, name] = size >= GB ? [GB, "GB"] : size >= MB ? [MB, "MB"] : [1024, "kB"];
  return `${Math.ceil((size / unit) * 10) / 10} ${name}`;
}

export function tooLarge(maxBytes: number): string {
  return `This file is larger than ${formatSize(maxBytes)}, which is the limit.`;
}

export function mediaPath(id: string): string {
  return `/api/media/${id}`;
}
