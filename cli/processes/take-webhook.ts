import type { IncomingMessage, ServerResponse } from "node:http";
import { problemOf } from "../../lib/problem-details";
import { receiveEvent } from "../../lib/webhooks/receive-event";

const HEADERS = { "Content-Type": "application/json", "Cache-Control": "no-store" };

/** Does what app/api/webhooks/stripe/route.ts does, for a body whose declared size is within the limit. */
export async function takeWebhook(request: IncomingMessage, response: ServerResponse): Promise<void> {
  try {
    const chunks: Buffer[] = [];
    for await (const chunk of request) chunks.push(chunk);
    await receiveEvent(Buffer.concat(chunks), request.headers["stripe-signature"]?.toString() ?? null);
    response.writeHead(200, HEADERS).end('{"received":true}');
  } catch (error) {
    const problem = problemOf(error, new Request(`http://localhost${request.url}`));
    response.writeHead(problem.status, Object.fromEntries(problem.headers)).end(await problem.text());
  }
}
