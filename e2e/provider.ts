import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";
import { listen } from "../test/listen";

// The provider's own pages for development load a font from the internet.
const FORM = `<!doctype html><title>School</title><link rel="icon" href="data:,"><form method="post"><label>Login <input name="login"></label></form>`;

/** A real OpenID provider on loopback. Any login gets in, as LOGIN@school.example, which is verified unless it starts with "unverified". */
export async function startProvider(appUrl) {
  const server = createServer();
  const issuer = `http://127.0.0.1:${await listen(server)}`;
  const client = {
    client_id: "bursar",
    client_secret: crypto.randomUUID(),
    redirect_uris: [`${appUrl}/api/auth/callback/oidc`],
  };
  const provider = new Provider(issuer, {
    clients: [client],
    claims: { email: ["email", "email_verified"], profile: ["name"] },
    features: { devInteractions: { enabled: false } },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({
        sub,
        name: "A Pupil",
        email: `${sub}@school.example`,
        email_verified: !sub.startsWith("unverified"),
      }),
    }),
  });
  const serve = provider.callback();
  server.on("request", async (request, response) => {
    if (!request.url.startsWith("/interaction/")) return serve(request, response);
    if (request.method === "GET") return response.writeHead(200, { "content-type": "text/html" }).end(FORM);
    const accountId = new URLSearchParams(await text(request)).get("login");
    const grant = new provider.Grant({ accountId, clientId: client.client_id });
    grant.addOIDCScope("openid email profile");
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });
  return {
    settings: {
      OIDC_ISSUER: issuer,
      OIDC_CLIENT_ID: client.client_id,
      OIDC_CLIENT_SECRET: client.client_secret,
      OIDC_NAME: "School",
    },
    close: () => server.close().closeAllConnections(),
  };
}
