import { BursarError } from "../bursar-error";

export const BODY_LIMIT = 1024 * 1024;

/** The request's bytes. Reading stops as soon as they pass the limit. */
export async function readBody(request: Request): Promise<Buffer> {
  const tooLarge = (): BursarError => new BursarError("too_large", "The request body is larger than 1 MB.");
  if (Number(request.headers.get("content-length")) > BODY_LIMIT) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > BODY_LIMIT) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Hands `work` a body that it may leave unread. The rest is then thrown away, or the sender would hang in the middle of it. */
export async function withBody<T>(request: Request, work: (body: AsyncIterable<Uint8Array>) => Promise<T>): Promise<T> {
  const body = (request.body ?? new Blob().stream()).values({ preventCancel: true });
  try {
    return await work(body);
  } finally {
    void body
      .return?.()
      .then(() => request.body?.pipeTo(new WritableStream()))
      .catch(() => undefined);
  }
}
