import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import next from "next";
import { ADDRESS_HEADER, resolveAddress } from "../../lib/limits/client-address";
import { BODY_LIMIT } from "../../lib/limits/read-body";
import { runProcess } from "./run-process";
import { pageSharing } from "./share-page";

export type WebOptions = { port: number; host?: string; dev: boolean; trustedProxies: number };

// Node gives a request five minutes to arrive, in which a slow line cannot send a video. All others keep that limit.
const UPLOAD_MS = 12 * 3600_000;
const REQUEST_MS = 5 * 60_000;

function limitWait(request: IncomingMessage): void {
  if (request.method === "PUT" && /^\/api\/(media|member-lists)\?/.test(request.url ?? "")) return;
  const timer = setTimeout(() => request.complete || request.destroy(), REQUEST_MS).unref();
  request.once("close", () => clearTimeout(timer));
}

/** Next answers 500 to a path that it cannot decode. */
function isDecodable(url: string): boolean {
  try {
    decodeURIComponent(url.replace(/\?.*/, ""));
    return true;
  } catch {
    return false;
  }
}

/** Next spends more on a request than checking and storing an event takes, so these go past it. */
function isPlainWebhook({ method, url, headers }: IncomingMessage): boolean {
  return method === "POST" && url === "/api/webhooks/stripe" && Number(headers["content-length"]) <= BODY_LIMIT;
}

// A server of our own, because `next start` takes a client's word for its address, and rate limits go by that.
await runProcess(async ({ port, host, dev, trustedProxies }: WebOptions) => {
  const server = createServer({ requestTimeout: UPLOAD_MS });
  const app = next({ dev, port, httpServer: server });
  await app.prepare();
  const handle = app.getRequestHandler();

  const sharePage = pageSharing();
  // Loaded with the first one, so that a start does not wait for it.
  let webhooks: Promise<typeof import("./take-webhook")> | undefined;
  server.on("request", (request, response) => {
    if (!isDecodable(request.url ?? ""))
      return void response.writeHead(400).end("The address has a malformed % escape.");
    const forwardedFor = request.headers["x-forwarded-for"]?.toString();
    request.headers[ADDRESS_HEADER] = resolveAddress(request.socket.remoteAddress ?? "", forwardedFor, trustedProxies);
    limitWait(request);
    if (!dev && isPlainWebhook(request))
      void (webhooks ??= import("./take-webhook")).then(({ takeWebhook }) => takeWebhook(request, response));
    else if (dev || !sharePage(request, response)) void handle(request, response);
  });
  // Longer than the minute for which common proxies keep an idle connection.
  server.keepAliveTimeout = 65_000;
  await once(server.listen(port, host), "listening");

  return async () => {
    if (dev) return app.close();
    const closed = once(server.close(), "close");
    // A browser holds connections open on which it has sent nothing, and those never count as idle.
    setTimeout(() => server.closeAllConnections(), 3000);
    await closed;
  };
});
