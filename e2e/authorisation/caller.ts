import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { request } from "@playwright/test";

// React's own encoder, which the browser uses for an action's arguments.
const { encodeReply } = createRequire(import.meta.url)("next/dist/compiled/react-server-dom-turbopack/client.edge");

/** Every server action of the build, by name. */
export function builtActions() {
  const { node } = JSON.parse(readFileSync(".next/server/server-reference-manifest.json", "utf8"));
  const pathOf = (page) => page.replace(/^app|\/\(\w+\)|\/page$/g, "").replace(/\[\w+\]/g, "x") || "/";
  return Object.entries(node).map(([id, { exportedName, workers }]) => ({
    id,
    name: exportedName,
    path: pathOf(Object.keys(workers)[0]),
  }));
}

export function formData(fields) {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) data.set(name, String(value));
  return data;
}

const REFUSALS = ["signed_out", "forbidden", "not_found", "no_access"];

/** Someone who calls the running site over HTTP, with a cookie and a token if they have `credentials`. */
export async function newCaller(baseURL, credentials?) {
  const browser = await request.newContext({ baseURL, maxRedirects: 0 });
  const token = credentials && (await (await browser.post("/api/v1/tokens", { data: credentials })).json()).token;
  const app = await request.newContext({
    baseURL,
    extraHTTPHeaders: token ? { authorization: `Bearer ${token}` } : {},
  });
  const actions = builtActions();

  async function read(response, code?) {
    const [status, headers, text] = [response.status(), response.headers(), await response.text()];
    if (status >= 500) throw new Error(`${response.url()} answered ${status}: ${text.slice(0, 300)}`);
    const location = headers.location ?? headers["x-action-redirect"]?.split(";")[0] ?? "";
    const refused =
      [401, 403, 404].includes(status) ||
      /^(http:\/\/[^/]+)?\/sign-(in|up)/.test(location) ||
      REFUSALS.includes(code?.(text));
    return { refused, status, location, text, json: () => JSON.parse(text) };
  }

  const caller = {
    credentials,
    async signIn() {
      if (!credentials) return;
      const { csrfToken } = await (await browser.get("/api/auth/csrf")).json();
      await browser.post("/api/auth/callback/credentials", { form: { ...credentials, csrfToken } });
    },
    fetch: async (path, options?) => read(await browser.fetch(path, options)),
    fetchWithToken: async (path, options?) => read(await app.fetch(path, options)),
    api: (call, data?) =>
      caller.fetchWithToken(`/api/v1${call.split(" ")[1]}`, {
        method: call.split(" ")[0],
        data,
        headers: { "idempotency-key": crypto.randomUUID() },
      }),
    /** Calls an action with these arguments. */
    async call(name, ...args) {
      const { id, path } = actions.find((action) => action.name === name);
      const encoded = new Response(await encodeReply(args));
      const headers = { "next-action": id, "content-type": encoded.headers.get("content-type") };
      const response = await browser.post(path, { headers, data: Buffer.from(await encoded.arrayBuffer()) });
      return read(response, (text) => /^1:\{.*"code":"(\w+)"/m.exec(text)?.[1]);
    },
    /** Sends a form to its action. */
    submit: (name, fields = {}) => caller.call(name, {}, formData(fields)),
    dispose: () => Promise.all([browser.dispose(), app.dispose()]),
  };
  await caller.signIn();
  return caller;
}
