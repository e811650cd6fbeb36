import addFormats from "ajv-formats";
import { Ajv2020 } from "ajv/dist/2020";
import { expect } from "vitest";
import * as route from "@/app/api/v1/[...path]/route";
import { APP_URL } from "./environment";

function send(method, path, { token, body, key, headers } = {}) {
  return route[method](
    new Request(`${APP_URL}/api/v1${path}`, {
      method,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(key && { "idempotency-key": key }),
        ...headers,
      },
      body: typeof body === "object" ? JSON.stringify(body) : body,
    }),
  );
}

export async function servedDocument() {
  return (await send("GET", "/openapi.json")).json();
}

let loaded;

async function loadDocument() {
  const document = await servedDocument();
  // The document lets answers grow. Here they may hold only what it names.
  const closed = JSON.parse(JSON.stringify(document), (_, value) =>
    value?.type === "object" && value.properties && !value.properties.openapi
      ? { additionalProperties: false, ...value }
      : value,
  );
  return { document, ajv: addFormats(new Ajv2020({ strict: false })).addSchema(closed, "api") };
}

/** The operations that have had a successful answer checked. */
export const checked = new Set();

/** Calls a route such as "GET /me?include=orders", and holds the answer, and a request that succeeded, to the OpenAPI document. */
export async function api(call, options = {}) {
  const [method, address] = call.split(" ");
  const response = await send(method, address, options);
  const body = await response.json();

  const { document, ajv } = await (loaded ??= loadDocument());
  const path = Object.keys(document.paths).find((one) =>
    new RegExp(`^${one.replace(/\{\w+\}/g, "[^/?]+")}(\\?|$)`).test(address),
  );
  const operation = `api#/paths/${encodeURIComponent(path?.replaceAll("/", "~1"))}/${method.toLowerCase()}`;
  const conform = (at, type, value) => {
    const validate = ajv.getSchema(`${at}/content/${encodeURIComponent(type.replace("/", "~1"))}/schema`);
    expect(validate, `${call} is documented with ${response.status} ${type}`).toBeDefined();
    expect(validate(value) ? null : validate.errors, call).toBeNull();
  };
  const type = response.headers.get("content-type");
  conform(response.ok ? `${operation}/responses/${response.status}` : "api#/components/responses/Problem", type, body);
  if (response.ok && options.body) conform(`${operation}/requestBody`, "application/json", options.body);
  if (response.ok) checked.add(`${method} ${path}`);
  return { body, status: response.status, headers: response.headers };
}

/** The same for one user. It returns the body, and takes a refusal for a failed test. */
export function clientOf(token) {
  return async (call, body?, key?) => {
    const answer = await api(call, { token, body, key });
    expect(answer.status, `${call}: ${answer.body.detail}`).toBeLessThan(300);
    return answer.body;
  };
}
