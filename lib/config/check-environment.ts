import { z } from "zod";
import { BursarError } from "../bursar-error";
import type { StripeMode } from "../db/generated/enums";

export const SANDBOX_SECRET_KEY = "sk_test_sandbox";

/** What the operator set. A service that is left out is one that `bursar start` provides itself. */
export type Environment = {
  port: number;
  sandboxPort: number;
  appUrl: string;
  dataDir: string;
  trustedProxies: number;
  demoHistory: boolean;
  stripeMode: StripeMode;
  databaseUrl?: string;
  authSecret?: string;
  stripeWebhookSecret?: string;
  smtpUrl?: string;
};

type Variables = Record<string, string | undefined>;

const KEYS = {
  STRIPE_SECRET_KEY: { pattern: /^[sr]k_(test|live)_\w+$/, kind: "a secret key", prefix: "sk_" },
  STRIPE_PUBLISHABLE_KEY: { pattern: /^pk_(test|live)_\w+$/, kind: "a publishable key", prefix: "pk_" },
  STRIPE_WEBHOOK_SECRET: {
    pattern: /^whsec_[^\s,]+([\s,]+whsec_[^\s,]+)*$/,
    kind: "a webhook signing secret",
    prefix: "whsec_",
  },
};

function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}.`;
  return z.coerce.number(error).int(error).min(min, error).max(max, error);
}

function address(protocols: string[], example: string): z.ZodString {
  const matches = (value: string): boolean => protocols.includes(URL.parse(value)?.protocol ?? "");
  return z.string().refine(matches, { error: `must be an address such as ${example}.`, abort: true });
}

const schema = z
  .object({
    PORT: wholeNumber(1, 65534),
    SANDBOX_PORT: wholeNumber(1, 65535),
    TRUSTED_PROXIES: wholeNumber(0, 10),
    STRIPE_RATE_LIMIT: wholeNumber(1, 100_000),
    DEMO_HISTORY: z.stringbool("must be true or false."),
    APP_URL: address(["http:", "https:"], "https://courses.example.com").refine(
      (value) => new URL(value).href === `${new URL(value).origin}/`,
      "must have no path: Bursar is served from the root of its host.",
    ),
    DATA_DIR: z.string(),
    DATABASE_URL: address(["postgres:", "postgresql:"], "postgresql://user:password@host/database"),
    SMTP_URL: address(["smtp:", "smtps:"], "smtps://user:password@host:465"),
    MAIL_FROM: z.string().regex(/^[^\r\n]*\S@\S[^\r\n]*$/, "must be a sender such as Bursar <hello@example.com>."),
    AUTH_SECRET: z.string().min(32, "must have at least 32 characters. Make one with: openssl rand -base64 32"),
    LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent."),
  })
  .partial();

export function isLoopback(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

function stripeMode(secretKey: string | undefined): StripeMode {
  if (!secretKey || secretKey === SANDBOX_SECRET_KEY) return "sandbox";
  return /^\w\w_live_/.test(secretKey) ? "live" : "test";
}

function keyProblems(variables: Variables): string[] {
  const { STRIPE_SECRET_KEY: secret, STRIPE_PUBLISHABLE_KEY: publishable } = variables;
  const sandbox = stripeMode(secret) === "sandbox";
  const problems = Object.entries(KEYS).flatMap(([name, { pattern, kind, prefix }]) => {
    const value = variables[name];
    if (!value) return sandbox ? [] : [`${name} is missing. Real Stripe needs ${kind}, which starts with ${prefix}.`];
    if (pattern.test(value)) return [];
    const owner = Object.entries(KEYS).find(([, key]) => key.pattern.test(value));
    if (owner) return [`${name} holds ${owner[1].kind}, which belongs in ${owner[0]}. Are the keys swapped?`];
    return [`${name} must be ${kind}, which starts with ${prefix}.`];
  });
  if (problems.length > 0 || !publishable) return problems;
  if (!secret) return ["STRIPE_SECRET_KEY is missing, though STRIPE_PUBLISHABLE_KEY is set. Set both or neither."];
  const [secretMode, publishableMode] = [secret, publishable].map((key) => key.split("_")[1]);
  if (secretMode === publishableMode) return [];
  return [`STRIPE_SECRET_KEY is a ${secretMode} key but STRIPE_PUBLISHABLE_KEY is a ${publishableMode} key.`];
}

/** The sandbox gives courses away and shows everyone's mail, so a public site must not fall back to it. */
function publicSiteProblems(variables: Variables): string[] {
  const problems = [];
  const because = "APP_URL is not a loopback address";
  if (stripeMode(variables.STRIPE_SECRET_KEY) === "sandbox") {
    problems.push(`STRIPE_SECRET_KEY is missing. ${because}, so the sandbox will not stand in for Stripe.`);
  }
  if (!variables.SMTP_URL) problems.push(`SMTP_URL is missing. ${because}, so the sandbox will not take its mail.`);
  if (variables.DATABASE_URL && !variables.AUTH_SECRET) {
    problems.push(`AUTH_SECRET is missing. ${because}, and all servers on one database need the same secret.`);
  }
  return problems;
}

/** Checks the operator's settings and reports every problem at once, by name and without the values. */
export function checkEnvironment(source: Variables): Environment {
  const variables = Object.fromEntries(
    Object.entries(source).map(([name, value]) => [name, value?.trim() || undefined]),
  );
  const { data = {}, error } = schema.safeParse(variables);
  const port = data.PORT ?? 3000;
  const sandboxPort = data.SANDBOX_PORT ?? port + 1;
  const appUrl = new URL(data.APP_URL ?? `http://localhost:${port}`).origin;
  const problems = [
    ...new Set(error?.issues.map(({ path, message }) => `${path.join(".")} ${message}`)),
    ...keyProblems(variables),
    ...(isLoopback(appUrl) ? [] : publicSiteProblems(variables)),
    ...(sandboxPort === port ? ["SANDBOX_PORT must differ from PORT."] : []),
  ];
  if (problems.length > 0) {
    throw new BursarError("misconfigured", ["Check the settings:", ...problems].join("\n  - "));
  }
  return {
    port,
    sandboxPort,
    appUrl,
    dataDir: data.DATA_DIR ?? ".data",
    trustedProxies: data.TRUSTED_PROXIES ?? 0,
    demoHistory: data.DEMO_HISTORY ?? true,
    stripeMode: stripeMode(variables.STRIPE_SECRET_KEY),
    databaseUrl: data.DATABASE_URL,
    authSecret: data.AUTH_SECRET,
    stripeWebhookSecret: variables.STRIPE_WEBHOOK_SECRET,
    smtpUrl: data.SMTP_URL,
  };
}
