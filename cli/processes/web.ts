import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { format, stripVTControlCharacters } from "node:util";
import next from "next";
import { settings } from "../../lib/config/settings";
import { BODY_LIMIT } from "../../lib/limits/read-body";
import { log } from "../../lib/log";
import { flushCounts } from "../../lib/monitoring/counters";
import { admitting } from "./admit-request";
import { drainable } from "./drain";
import { runProcess } from "./run-process";
import { pageSharing } from "./share-page";

export type WebOptions = { port: number; host?: string; dev: boolean };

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
await runProcess(async ({ port, host, dev }: WebOptions) => {
  const server = createServer({ requestTimeout: UPLOAD_MS });
  // Next reports a page's error on the console.
  if (!dev) console.error = (...parts: unknown[]) => log.error(stripVTControlCharacters(format(...parts)));
  // After an action Next fetches the page that it redirects to. As in `next start`, this keeps a proxy's protocol out of that address.
  process.env.__NEXT_PRIVATE_ORIGIN = `http://127.0.0.1:${port}`;
  const app = next({ dev, port, httpServer: server });
  await app.prepare();
  const handle = app.getRequestHandler();

  const sharePage = pageSharing();
  // Loaded with the first one, so that a start does not wait for it.
  let webhooks: Promise<typeof import("./take-webhook")> | undefined;
  const drain = drainable(server);
  server.on(
    "request",
    admitting(settings(), (request, response) => {
      if (!isDecodable(request.url ?? ""))
        return void response.writeHead(400).end("The address has a malformed % escape.");
      limitWait(request);
      if (!dev && isPlainWebhook(request))
        void (webhooks ??= import("./take-webhook")).then(({ takeWebhook }) => takeWebhook(request, response));
      else if (dev || !sharePage(request, response)) void handle(request, response);
    }),
  );
  // Longer than the minute for which common proxies keep an idle connection.
  server.keepAliveTimeout = 65_000;
  await once(server.listen(port, host), "listening");

  return dev ? () => app.close() : () => drain().then(flushCounts);
});
