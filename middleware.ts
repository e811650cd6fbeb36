import { NextResponse, type NextRequest } from "next/server";
import { sessionCookieName } from "@/lib/accounts/session-cookie";
import { settings } from "@/lib/config/settings";

const SIGNED_IN_ONLY = /^\/(account|admin|buy|library|teach|thank-you)(\/|$)/;

const HEADERS = {
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** Redirects and sets headers, and no more. The cookie is not checked here: `lib` authorises every request. */
export function middleware(request: NextRequest): NextResponse {
  const { pathname, search } = request.nextUrl;
  const signedOut = !request.cookies.has(sessionCookieName(settings().appUrl));
  if (signedOut && request.method === "GET" && SIGNED_IN_ONLY.test(pathname)) {
    return NextResponse.redirect(new URL(`/sign-in?${new URLSearchParams({ next: pathname + search })}`, request.url));
  }
  return NextResponse.next({ headers: HEADERS });
}

export const config = { runtime: "nodejs", matcher: "/((?!api/|_next/|icon.svg).*)" };
