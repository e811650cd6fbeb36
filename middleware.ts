import { NextResponse, type NextRequest } from "next/server";
import { PRIVATE_AREAS } from "@/lib/accounts/private-areas";
import { sessionCookieName } from "@/lib/accounts/session-cookie";
import { settings } from "@/lib/config/settings";
import { contentPolicy } from "@/lib/content-policy";

const POLICY = "Content-Security-Policy";

/** Redirects and sets headers, and no more. The cookie is not checked here: `lib` authorises every request. */
export function middleware(request: NextRequest): NextResponse {
  const { pathname, search } = request.nextUrl;
  const signedOut = !request.cookies.has(sessionCookieName(settings().appUrl));
  if (signedOut && request.method === "GET" && PRIVATE_AREAS.some((area) => `${pathname}/`.startsWith(`${area}/`))) {
    return NextResponse.redirect(new URL(`/sign-in?${new URLSearchParams({ next: pathname + search })}`, request.url));
  }
  const policy = contentPolicy(settings(), btoa(crypto.randomUUID()), process.env.NODE_ENV === "development");
  // Next finds the nonce for its scripts in the request's header.
  const headers = new Headers(request.headers);
  headers.set(POLICY, policy);
  return NextResponse.next({ request: { headers }, headers: { [POLICY]: policy } });
}

export const config = { runtime: "nodejs", matcher: "/((?!api/|_next/).*)" };
