import NextAuth, { AuthError, CredentialsSignin, type NextAuthConfig } from "next-auth";
import { cache } from "react";
import { BursarError } from "../bursar-error";
import { settings } from "../config/settings";
import { log } from "../log";
import type { Actor } from "./actor";
import { providers } from "./providers";
import { sessionCookieName } from "./session-cookie";
import { endSession, readerOfSession, SESSION_SECONDS } from "./sessions";

declare module "next-auth" {
  interface Session {
    sessionId?: string;
  }
}

function config(): NextAuthConfig {
  const { appUrl, authSecret } = settings();
  const secure = appUrl.startsWith("https:");
  // Or next-auth would take the address that a provider returns to from the request's headers.
  process.env.AUTH_URL = appUrl;
  return {
    secret: authSecret,
    trustHost: true,
    useSecureCookies: secure,
    providers: providers(),
    pages: { signIn: "/sign-in", error: "/sign-in" },
    session: { strategy: "jwt", maxAge: SESSION_SECONDS },
    cookies: { sessionToken: { name: sessionCookieName(appUrl) } },
    callbacks: {
      signIn: ({ user }) => !user.refusal || `/sign-in?error=${user.refusal}`,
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

/** The provider's own sign-in page, from which it sends its user back to `path`. */
export async function providerAddress(path: string): Promise<string> {
  const { oidc, appUrl } = settings();
  if (!oidc) throw new BursarError("not_found", "This site has no other way to sign in.");
  const address: string = await nextAuth.signIn("oidc", { redirect: false, redirectTo: path });
  if (address.startsWith(`${appUrl}/`))
    throw new BursarError("busy", `${oidc.name} is not answering. Try again later, or use a password.`);
  return address;
}

export async function signOut(): Promise<void> {
  await nextAuth.signOut({ redirect: false });
}
