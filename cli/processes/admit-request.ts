import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { ADDRESS_HEADER, resolveAddress } from "../../lib/limits/client-address";
import { log, withLogFields } from "../../lib/log";

export const ID_HEADER = "x-request-id";

/** What a proxy says of a request, and so what any client can claim. */
const FORWARDED = [
  "forwarded",
  "x-forwarded-for",
  "x-forwarded-host",
  "x-forwarded-port",
  "x-forwarded-proto",
  ID_HEADER,
];

/** For every answer. A page's own policy comes from middleware.ts. */
function safeHeaders(appUrl: string): Map<string, string> {
  return new Map(
    Object.entries({
      "Cross-Origin-Opener-Policy": "same-origin-allow-popups",
      "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
      "Referrer-Policy": "same-origin",
      "X-Content-Type-Options": "nosniff",
      "X-Frame-Options": "DENY",
      ...(appUrl.startsWith("https:") && { "Strict-Transport-Security": "max-age=31536000" }),
    }),
  );
}

type Listener = (request: IncomingMessage, response: ServerResponse) => void;

/** Gives each request its client's address, its id, the usual headers and a line in the log, and then hands it to `serve`. */
export function admitting(
  { appUrl, trustedProxies }: { appUrl: string; trustedProxies: number },
  serve: Listener,
): Listener {
  const [safe, { host }] = [safeHeaders(appUrl), new URL(appUrl)];
  return (request, response) => {
    const { headers, method, url = "", socket } = request;
    // Claiming the site's own host gains nothing, and Next does so when it passes an action on to itself.
    if (trustedProxies === 0)
      for (const name of FORWARDED) if (name !== "x-forwarded-host" || headers[name] !== host) delete headers[name];
    const address = resolveAddress(socket.remoteAddress ?? "", headers["x-forwarded-for"]?.toString(), trustedProxies);
    headers[ADDRESS_HEADER] = address;
    const requestId = /^[\w-]{8,200}$/.exec(headers[ID_HEADER]?.toString() ?? "")?.[0] ?? randomUUID();
    response.setHeaders(safe).setHeader(ID_HEADER, requestId);
    if (log.isLevelEnabled("info")) {
      // Without the query, which can hold a token.
      const [path, began] = [url.replace(/\?.*/, ""), Date.now()];
      response.once("close", () =>
        log.info({ requestId, method, path, status: response.statusCode, ms: Date.now() - began, address }, "Answered"),
      );
    }
    withLogFields({ requestId }, () => serve(request, response));
  };
}
