import { z } from "zod";
import { requireAccount, type Actor } from "@/lib/accounts/actor";
import { BursarError, parseInput } from "@/lib/bursar-error";
import { answerOnce } from "@/lib/limits/answer-once";
import { clientAddress } from "@/lib/limits/client-address";
import { countAttempt } from "@/lib/limits/rate-limit";
import { problemOf } from "@/lib/problem-details";
import { routeOf, takesKey, type Endpoint } from "./endpoint";
import { ENDPOINTS } from "./endpoints/all";
import { bearerActor, readIdempotencyKey, readJson, readQuery } from "./read-request";

const ROUTES = ENDPOINTS.map((endpoint) => {
  const { method, path } = routeOf(endpoint);
  const pattern = new RegExp(`^/api/v1${path.replace(".", "\\.").replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`);
  return { endpoint, method, pattern };
});

/** Finds a request's endpoint, and does for it all that endpoints have in common. */
export async function dispatch(request: Request): Promise<Response> {
  const { pathname } = new URL(request.url);
  const atPath = ROUTES.filter(({ pattern }) => pattern.test(pathname));
  if (atPath.length === 0)
    throw new BursarError("not_found", "There is no such route. /api/v1/openapi.json lists them.");
  const found = atPath.find(({ method }) => method === (request.method === "HEAD" ? "GET" : request.method));
  if (!found) {
    const allowed = atPath.map(({ method }) => method).join(", ");
    const refusal = problemOf(new BursarError("wrong_method", `This route takes ${allowed}.`), request);
    refusal.headers.set("Allow", allowed);
    return refusal;
  }
  return call(found.endpoint, { ...found.pattern.exec(pathname)?.groups }, request);
}

async function identify({ token }: Endpoint, request: Request): Promise<Actor> {
  const sent = token !== "none" && request.headers.has("authorization");
  const actor = sent ? await bearerActor(request) : null;
  await (actor
    ? countAttempt("apiCallsPerUser", actor.id)
    : countAttempt("apiCallsPerAddress", clientAddress(request.headers)));
  if (actor || (!sent && token !== "required")) return actor;
  throw new BursarError(
    "signed_out",
    sent ? "The token is not valid." : "Send a token as “Authorization: Bearer TOKEN”.",
  );
}

async function call(endpoint: Endpoint, params: Record<string, string>, request: Request): Promise<Response> {
  const actor = await identify(endpoint, request);
  const [querySchema, bodySchema] = [endpoint.query ?? z.object({}), endpoint.body ?? z.object({})];
  const query = parseInput(querySchema, readQuery(request, Object.keys(querySchema.shape)));
  const body = parseInput(bodySchema, await readJson(request, Object.keys(bodySchema.shape)));
  const key = takesKey(endpoint) ? readIdempotencyKey(request, Boolean(endpoint.needsKey)) : undefined;

  const answer = async (): Promise<Response> => {
    const result = await endpoint.handle({ actor, params, query, body, idempotencyKey: key, headers: request.headers });
    return Response.json(endpoint.answer.parse(result), {
      status: endpoint.status,
      headers: { "Cache-Control": "no-store" },
    });
  };
  if (!key) return answer();

  let fresh: Response | undefined;
  const once = { userId: requireAccount(actor).id, key, request: [endpoint.route, params, query, body] };
  const { status, body: text } = await answerOnce(once, async () => {
    fresh = await answer().catch((error: unknown) => problemOf(error, request));
    return { status: fresh.status, body: await fresh.clone().text() };
  });
  const type = status < 400 ? "application/json" : "application/problem+json";
  return (
    fresh ??
    new Response(text, {
      status,
      headers: { "Content-Type": type, "Cache-Control": "no-store", "Idempotent-Replayed": "true" },
    })
  );
}
