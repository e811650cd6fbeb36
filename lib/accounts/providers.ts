import { CredentialsSignin, type User } from "next-auth";
import type { Provider } from "next-auth/providers";
import Credentials from "next-auth/providers/credentials";
import { headers } from "next/headers";
import { isBursarError } from "../bursar-error";
import { settings } from "../config/settings";
import { clientAddress } from "../limits/client-address";
import { pickLocale } from "../locale";
import { authenticate } from "./authenticate";
import { accountOfIdentity, type Claims } from "./identities";
import { startSession } from "./sessions";

declare module "next-auth" {
  interface User {
    sessionId?: string;
    /** The code of the error that kept a provider's user out. */
    refusal?: string;
  }
}

const passwordProvider = Credentials({
  credentials: { email: {}, password: {} },
  async authorize(credentials, request) {
    try {
      const account = await authenticate(credentials, clientAddress(request.headers));
      return { id: account.id, sessionId: await startSession(account) };
    } catch (error) {
      // next-auth passes on only its own errors unchanged, so ours travels inside one.
      throw isBursarError(error) ? Object.assign(new CredentialsSignin(), { refusal: error }) : error;
    }
  },
});

async function userOfClaims(claims: Claims): Promise<User> {
  const sent = await headers();
  const client = { address: clientAddress(sent), locale: pickLocale(sent.get("accept-language")) };
  try {
    return { id: claims.sub, sessionId: await startSession(await accountOfIdentity(claims, client)) };
  } catch (error) {
    if (!isBursarError(error)) throw error;
    return { id: claims.sub, refusal: error.code };
  }
}

/** The ways to sign in. Each ends in a row of `Session`. */
export function providers(): Provider[] {
  const { oidc } = settings();
  if (!oidc) return [passwordProvider];
  const provider: Provider = {
    ...oidc,
    id: "oidc",
    type: "oidc",
    checks: ["pkce", "state", "nonce"],
    // The ID token is still checked, but a provider need not put the email into it. Its user info has that.
    idToken: false,
    profile: (claims) => userOfClaims({ ...claims, iss: oidc.issuer, sub: String(claims.sub) }),
  };
  return [passwordProvider, provider];
}
