export const MAX_LIST_BYTES = 100 * 1024 ** 2;

export const TOO_LARGE = "This file is larger than 100 MB, which is the limit. Split it, and import each part.";

/** A member list's bytes. `read` starts from the beginning each time. */
export type ListFile = { name: string; bytes: number; read: () => AsyncIterable<Uint8Array> };

/** A cell for a message: short, and with nothing that a terminal would obey or PostgreSQL refuse. */
export function quoted(value: string): string {
  const shown = value.length > 60 ? `${value.slice(0, 60)}…` : value;
  return `“${shown.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, "\ufffd")}”`;
}
