import { once } from "node:events";
import type { Server, ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

/** A page gets the first. Anything that may be charging a card gets the second, which outlasts an action's own limit. */
const PATIENCE_MS = { reading: 3000, changing: 15_000 };

/** Returns the function that stops a server: it takes no new connection, and first answers the requests that it has. */
export function drainable(server: Server): () => Promise<void> {
  const open = new Set<ServerResponse>();
  let stopping = false;
  server.prependListener("request", (_, response) => {
    if (stopping) response.setHeader("Connection", "close");
    open.add(response.once("close", () => open.delete(response)));
  });
  return async () => {
    stopping = true;
    const [closed, began] = [once(server.close(), "close"), Date.now()];
    const isAwaited = ({ req }: ServerResponse): boolean =>
      Date.now() - began < PATIENCE_MS[req.method === "GET" ? "reading" : "changing"];
    while (open.values().some(isAwaited)) await sleep(50);
    // A browser holds connections open on which it has sent nothing, and those never count as idle.
    server.closeAllConnections();
    await closed;
  };
}
