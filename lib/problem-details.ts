import { STATUS_CODES } from "node:http";
import { isBursarError, type ErrorCode } from "./bursar-error";
import { log } from "./log";

export const STATUSES: Record<ErrorCode, number> = {
  invalid_input: 400,
  signed_out: 401,
  wrong_password: 401,
  code_needed: 401,
  unverified_here: 403,
  unverified_there: 403,
  forbidden: 403,
  no_access: 403,
  not_found: 404,
  wrong_method: 405,
  email_taken: 409,
  price_changed: 409,
  already_subscribed: 409,
  currency_mismatch: 409,
  no_subscription: 409,
  not_now: 409,
  quote_changed: 409,
  code_refused: 409,
  address_needed: 409,
  already_owned: 409,
  payment_pending: 409,
  checkout_needed: 409,
  too_few_credits: 409,
  key_in_use: 409,
  card_declined: 402,
  link_expired: 410,
  too_large: 413,
  wrong_type: 415,
  key_reused: 422,
  rate_limited: 429,
  misconfigured: 500,
  stripe_refused: 502,
  stripe_unavailable: 503,
  busy: 503,
};

/** RFC 9457 problem details. */
function problem(status: number, details: object, headers: Record<string, string> = {}): Response {
  return Response.json(
    { type: "about:blank", title: STATUS_CODES[status], status, ...details },
    { status, headers: { "Content-Type": "application/problem+json", ...headers } },
  );
}

/** What the caller is told of an error. An unexpected one is logged, and its message kept from them. */
export function problemOf(error: unknown, request: Request): Response {
  if (!isBursarError(error)) {
    log.error({ err: error, path: new URL(request.url).pathname }, "A request failed");
    return problem(500, { code: "internal_error", detail: "The request failed on our side. It is safe to repeat." });
  }
  const { code, message, fields, retryAfterSeconds } = error;
  const errors = Object.entries(fields).map(([field, detail]) => ({ field, detail }));
  return problem(
    STATUSES[code],
    { code, detail: message, ...(errors.length > 0 && { errors }) },
    {
      ...(retryAfterSeconds && { "Retry-After": String(retryAfterSeconds) }),
      ...(STATUSES[code] === 401 && { "WWW-Authenticate": "Bearer" }),
    },
  );
}
