import { z } from "zod";
import { siteUrl } from "@/lib/config/settings";
import { routeOf, takesKey, type Endpoint } from "./endpoint";
import { problem } from "./shapes/common";

type JsonSchema = z.core.JSONSchema.BaseSchema;

const SECURITY = { required: [{ token: [] }], optional: [{}, { token: [] }], none: [] };

/** Converts a schema, and moves the named ones that it uses into `named`. */
function convert(schema: z.ZodType, io: "input" | "output", named: Record<string, unknown>): JsonSchema {
  const text = JSON.stringify(z.toJSONSchema(schema, { io })).replaceAll("#/$defs/", "#/components/schemas/");
  const { $schema, $defs, ...converted } = JSON.parse(text, (key, value: unknown) =>
    // Later releases add fields to answers, and zod's bounds on an integer are only JavaScript's.
    (key === "additionalProperties" && io === "output") || Math.abs(Number(value)) === Number.MAX_SAFE_INTEGER
      ? undefined
      : value,
  ) as JsonSchema;
  Object.assign(named, $defs);
  return converted;
}

function parametersOf(one: Endpoint): object[] {
  const inPath = [...one.route.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
    name,
    in: "path",
    required: true,
    schema: { type: "string" },
  }));
  const { properties = {} } = one.query ? convert(one.query, "input", {}) : {};
  const inQuery = Object.entries(properties).map(([name, schema]) => ({ name, in: "query", schema }));
  const key = {
    name: "Idempotency-Key",
    in: "header",
    required: Boolean(one.needsKey),
    description: "For 24 hours, the same request under the same key gets the first one's answer and does nothing more.",
    schema: { type: "string", minLength: 1, maxLength: 255 },
  };
  return [...inPath, ...inQuery, ...(takesKey(one) ? [key] : [])];
}

function operationOf(one: Endpoint, tag: string, named: Record<string, unknown>): object {
  const body = one.body && { ...convert(one.body, "input", named), additionalProperties: false };
  return {
    operationId: one.route.toLowerCase().replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase()),
    summary: one.summary,
    tags: [tag],
    security: SECURITY[one.token],
    parameters: parametersOf(one),
    requestBody: body && {
      required: Boolean(body.required?.length),
      content: { "application/json": { schema: body } },
    },
    responses: {
      [one.status ?? 200]: {
        description: "Done.",
        content: { "application/json": { schema: convert(one.answer, "output", named) } },
      },
      default: { $ref: "#/components/responses/Problem" },
    },
  };
}

/** The OpenAPI 3.1 document of endpoints that are grouped by their tag. */
export function openApiDocument(groups: Record<string, Endpoint[]>): { openapi: string } & Record<string, unknown> {
  const schemas: Record<string, unknown> = {};
  const paths: Record<string, object> = {};
  for (const [tag, endpoints] of Object.entries(groups)) {
    for (const one of endpoints) {
      const { method, path } = routeOf(one);
      paths[path] = { ...paths[path], [method.toLowerCase()]: operationOf(one, tag, schemas) };
    }
  }
  const Problem = {
    description: "RFC 9457 problem details.",
    headers: { "Retry-After": { description: "Seconds to wait, with a 429.", schema: { type: "integer" } } },
    content: { "application/problem+json": { schema: convert(problem, "output", schemas) } },
  };
  return {
    openapi: "3.1.0",
    info: { title: "Bursar", version: "1" },
    servers: [{ url: siteUrl("/api/v1") }],
    paths,
    components: { schemas, responses: { Problem }, securitySchemes: { token: { type: "http", scheme: "bearer" } } },
  };
}
