import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import { sessionCookieName } from "../../lib/accounts/session-cookie";
import { settings } from "../../lib/config/settings";
import { pickLocale } from "../../lib/locale";
import { ID_HEADER } from "./admit-request";

/** The pages that all visitors see alike, and that a launch sends a crowd to. Any other query, such as a code, is their own. */
const SHARED = /^\/(courses|pricing(\?((interval|currency)=[a-z]{3,5}&?){1,2})?)?$/;
const FRESH_MS = 1000;
const MOST_KEPT = 200;

type Kept = { headers: OutgoingHttpHeaders; body: Buffer; until: number };

function keyOf({ method, url = "", headers }: IncomingMessage): string | null {
  const own = headers.rsc || headers.cookie?.includes(sessionCookieName(settings().appUrl));
  if (method !== "GET" || own || !SHARED.test(url)) return null;
  return [url, pickLocale(headers["accept-language"] ?? null), headers["accept-encoding"]].join("\n");
}

/** Calls `keep` with all that is written to a response, once that is sent. */
function record(response: ServerResponse, keep: (body: Buffer) => void): void {
  const chunks: Uint8Array[] = [];
  for (const name of ["write", "end"] as const) {
    const send = response[name].bind(response) as (...args: unknown[]) => never;
    response[name] = (chunk?: unknown, ...rest: unknown[]) => {
      if (typeof chunk === "string" || chunk instanceof Uint8Array) chunks.push(Buffer.from(chunk));
      return send(chunk, ...rest);
    };
  }
  response.once("finish", () => keep(Buffer.concat(chunks)));
}

/**
 * Lets signed-out visitors share one rendering of a page for a second. The returned function answers a request and
 * returns true, or leaves it to Next. A change that is made through this server shows at once.
 */
export function pageSharing(): (request: IncomingMessage, response: ServerResponse) => boolean {
  const kept = new Map<string, Kept>();
  let changes = 0;
  return (request, response) => {
    if (request.headers["next-action"]) response.once("close", () => (changes++, kept.clear()));
    const key = keyOf(request);
    if (!key) return false;
    const [page, now, before] = [kept.get(key), Date.now(), changes];
    if (page && page.until > now) {
      response.writeHead(200, page.headers).end(page.body);
      return true;
    }
    // The crowd keeps the old one while this request renders the new.
    if (page && page.until > now - FRESH_MS) page.until = now + FRESH_MS;
    record(response, (body) => {
      if (response.statusCode !== 200 || response.hasHeader("set-cookie") || changes !== before)
        return void kept.delete(key);
      if (kept.size >= MOST_KEPT) kept.clear();
      const { [ID_HEADER]: ownId, ...headers } = response.getHeaders();
      kept.set(key, { headers: { ...headers, "content-length": body.length }, body, until: Date.now() + FRESH_MS });
    });
    return false;
  };
}
