import { randomUUID } from "node:crypto";

/** A running site, as a program reaches it. */
export function httpClient(url) {
  async function api(call, { token, body, key } = {}) {
    const [method, path] = call.split(" ");
    const headers = { ...(token && { authorization: `Bearer ${token}` }), ...(key && { "idempotency-key": key }) };
    const response = await fetch(`${url}/api/v1${path}`, { method, headers, body: body && JSON.stringify(body) });
    return { status: response.status, body: await response.json() };
  }

  async function register() {
    const account = { email: `learner-${randomUUID().slice(0, 8)}@example.com`, password: "correct horse" };
    await api("POST /users", { body: { ...account, name: "Test Learner" } });
    const { body } = await api("POST /tokens", { body: account });
    if (!body.token) throw new Error(`Signing up failed: ${body.detail}`);
    return { ...account, token: body.token };
  }

  /** The Cookie header of a browser that has signed in. */
  async function signIn({ email, password }) {
    const cookiesOf = ({ headers }) =>
      headers
        .getSetCookie()
        .map((cookie) => cookie.split(";")[0])
        .join("; ");
    const csrf = await fetch(`${url}/api/auth/csrf`);
    const body = new URLSearchParams({ email, password, ...(await csrf.json()) });
    return cookiesOf(
      await fetch(`${url}/api/auth/callback/credentials`, {
        method: "POST",
        body,
        headers: { cookie: cookiesOf(csrf) },
        redirect: "manual",
      }),
    );
  }

  async function page(path, cookie = "") {
    const response = await fetch(`${url}${path}`, { headers: { cookie }, redirect: "manual" });
    if (response.status !== 200) throw new Error(`${path} answered ${response.status}.`);
    return response.text();
  }

  return { api, register, signIn, page };
}
