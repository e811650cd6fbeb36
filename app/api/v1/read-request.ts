import type { Actor } from "@/lib/accounts/actor";
import { actorOfApiToken } from "@/lib/accounts/api-tokens";
import { BursarError } from "@/lib/bursar-error";
import { readBody } from "@/lib/limits/read-body";

export function bearerToken(request: Request): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.headers.get("authorization") ?? "")?.[1];
}

/** The API takes bearer tokens only, never cookies, so another site cannot call it as the learner. */
export async function bearerActor(request: Request): Promise<Actor> {
  const token = bearerToken(request);
  return token ? actorOfApiToken(token) : null;
}

const invalid = (message: string): BursarError => new BursarError("invalid_input", message);

const NO_CARDS = "Card numbers are never sent here. Give the card to one of Stripe’s SDKs, and send its token.";

function isCardNumber(value: unknown): boolean {
  const digits = typeof value === "string" || typeof value === "number" ? String(value).replace(/[ -]/g, "") : "";
  if (!/^[2-6]\d{12,18}$/.test(digits)) return false;
  const doubled = [...digits].reverse().map((digit, index) => Number(digit) * (1 + (index % 2)));
  return doubled.reduce((sum, part) => sum + (part > 9 ? part - 9 : part), 0) % 10 === 0;
}

/** A name outside `allowed` is refused, so nobody believes that their `amount` counted. */
function refuseUnknown(what: string, names: string[], allowed: string[]): void {
  const unknown = names.find((name) => !allowed.includes(name));
  if (unknown === undefined) return;
  if (/card|^number$|cvc/i.test(unknown) || isCardNumber(unknown)) throw invalid(NO_CARDS);
  const advice = /amount|^price$|total|currency/i.test(unknown) ? "The server sets every amount." : "";
  throw invalid(
    `Unknown ${what} “${unknown.slice(0, 50)}”. This route takes ${allowed.join(", ") || "none"}. ${advice}`.trim(),
  );
}

export function readQuery(request: Request, allowed: string[]): Record<string, string> {
  const { searchParams } = new URL(request.url);
  const names = [...new Set(searchParams.keys())];
  refuseUnknown("parameter", names, allowed);
  return Object.fromEntries(names.map((name) => [name, searchParams.getAll(name).join(",")]));
}

/** The body as a JSON object. None counts as an empty one. */
export async function readJson(request: Request, allowed: string[]): Promise<Record<string, unknown>> {
  const text = new TextDecoder().decode(await readBody(request));
  let body;
  try {
    body = JSON.parse(text.trim() || "{}");
  } catch {
    throw invalid("The body is not valid JSON.");
  }
  if (typeof body !== "object" || body === null || Array.isArray(body))
    throw invalid("The body must be a JSON object.");
  refuseUnknown("field", Object.keys(body), allowed);
  // One in ten long phone numbers passes the same check digit.
  if (allowed.some((name) => !["password", "phone"].includes(name) && isCardNumber(body[name])))
    throw invalid(NO_CARDS);
  return body;
}

export function readIdempotencyKey(request: Request, required: boolean): string | undefined {
  const key = request.headers.get("idempotency-key");
  if (key === null && !required) return undefined;
  if (key && /^[ -~]{1,255}$/.test(key)) return key;
  throw invalid(
    "Send an Idempotency-Key header of 1 to 255 ASCII characters, such as a UUID, and the same one on a retry.",
  );
}
