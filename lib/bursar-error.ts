import type { z } from "zod";

export type ErrorCode =
  | "invalid_input"
  | "too_large"
  | "signed_out"
  | "wrong_password"
  | "code_needed"
  | "unverified_here"
  | "unverified_there"
  | "forbidden"
  | "not_found"
  | "wrong_method"
  | "email_taken"
  | "link_expired"
  | "rate_limited"
  | "price_changed"
  | "already_subscribed"
  | "currency_mismatch"
  | "no_subscription"
  | "not_now"
  | "quote_changed"
  | "card_declined"
  | "code_refused"
  | "address_needed"
  | "already_owned"
  | "payment_pending"
  | "checkout_needed"
  | "too_few_credits"
  | "key_in_use"
  | "key_reused"
  | "wrong_type"
  | "no_access"
  | "busy"
  | "stripe_unavailable"
  | "stripe_refused"
  | "misconfigured";

export type FieldErrors = Record<string, string>;

type Details = { fields?: FieldErrors; retryAfterSeconds?: number; cause?: unknown };

/** An expected failure. Its message is written for the person who caused it, and is safe to show. */
export class BursarError extends Error {
  override readonly name = "BursarError";
  readonly code: ErrorCode;
  readonly fields: FieldErrors;
  readonly retryAfterSeconds?: number;

  constructor(code: ErrorCode, message: string, details: Details = {}) {
    super(message, { cause: details.cause });
    this.code = code;
    this.fields = details.fields ?? {};
    this.retryAfterSeconds = details.retryAfterSeconds;
  }
}

// By name, because Next can load this module once per bundle, and `instanceof` tells the copies apart.
export function isBursarError(error: unknown, code?: ErrorCode): error is BursarError {
  return error instanceof Error && error.name === "BursarError" && (!code || (error as BursarError).code === code);
}

export function fieldError(code: ErrorCode, field: string, message: string): BursarError {
  return new BursarError(code, message, { fields: { [field]: message } });
}

/** Parses `input`, or throws with the first problem of each field under its dotted path. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const problems = new Map<string, string>();
  for (const { path, message } of result.error.issues) {
    if (!problems.has(path.join("."))) problems.set(path.join("."), message);
  }
  const message = [...problems.values()].join(" ");
  problems.delete("");
  throw new BursarError("invalid_input", message, { fields: Object.fromEntries(problems) });
}
