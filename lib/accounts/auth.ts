import NextAuth, { AuthError, CredentialsSignin, type NextAuthConfig } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { cache } from "react";
import { isBursarError } from "../bursar-error";
import { settings } from "../config/settings";
import { clientAddress } from "../limits/client-address";
import { log } from "../log";
import type { Actor } from "./actor";
import { authenticate } from "./authenticate";
import { sessionCookieName } from "./session-cookie";
import { readerOfSession, endSession, SESSION_SECONDS, startSession } from "./sessions";

declare module "next-auth" {
  interface User {
    sessionId?: string;
  }
  interface Session {
    sessionId?: string;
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

function config(): NextAuthConfig {
  const { appUrl, authSecret } = settings();
  const secure = appUrl.startsWith("https:");
  return {
    secret: authSecret,
    trustHost: true,
    useSecureCookies: secure,
    providers: [passwordProvider],
    pages: { signIn: "/sign-in", error: "/sign-in" },
    session: { strategy: "jwt", maxAge: SESSION_SECONDS },
    cookies: { sessionToken: { name: sessionCookieName(appUrl) } },
    callbacks: {
      jwt: ({ token, user }) => (user ? { sub: user.id, sessionId: user.sessionId } : token),
      session: ({ session, token }) => ({ expires: session.expires, sessionId: token.sessionId as string }),
    },
    events: {
      async signOut(message) {
        if ("token" in message && message.token) await endSession(String(message.token.sessionId));
      },
    },
    logger: {
      error(error) {
        // A wrong password, or a cookie from an earlier secret, is no fault of the site's.
        const expected = error instanceof AuthError && ["CredentialsSignin", "JWTSessionError"].includes(error.type);
        if (!expected) log.error({ err: error }, "Signing in failed");
      },
    },
  };
}

const nextAuth = NextAuth(config);

export const { handlers } = nextAuth;

export async function currentSessionId(): Promise<string | undefined> {
  return (await nextAuth.auth())?.sessionId;
}

/** Who is making this request. It is read from the database, so a new role or password holds at once. */
export const currentReader = cache(async () => readerOfSession(await currentSessionId()));

export async function currentActor(): Promise<Actor> {
  return (await currentReader()).actor;
}

export async function signIn({ email = "", password = "" }: { email?: string; password?: string }): Promise<void> {
  try {
    await nextAuth.signIn("credentials", { email, password, redirect: false });
  } catch (error) {
    throw error instanceof CredentialsSignin && "refusal" in error ? error.refusal : error;
  }
}

export async function signOut(): Promise<void> {
  await nextAuth.signOut({ redirect: false });
}
