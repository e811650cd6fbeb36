import type { Readable } from "node:stream";

export type Content = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** `end` is included. */
export type ByteRange = { start: number; end: number };

export type LinkTerms = { contentType: string; disposition?: string };

/** A place for uploaded files. */
export type Store = {
  /** Streams a file in and returns its size. It exists only once it is whole. */
  write: (id: string, content: Content) => Promise<number>;
  /** Null when there is no such file. Any other fault is thrown here too, and not in the middle of an answer. */
  read: (id: string, range?: ByteRange) => Promise<Readable | null>;
  remove: (id: string) => Promise<void>;
  /** Deletes what a crash left of uploads that stopped before `moment`. */
  removePartial: (moment: Date) => Promise<void>;
  /** A short-lived address at which the store itself serves a file, if it can. */
  link?: (id: string, terms: LinkTerms) => Promise<string>;
};
