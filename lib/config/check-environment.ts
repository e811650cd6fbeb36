import { z } from "zod";
import { BursarError } from "../bursar-error";
import type { StripeMode } from "../db/generated/enums";
import { keyProblems, stripeModeOf, type Variables } from "./stripe-keys";

/** What the operator set. A service that is left out is one that `bursar start` provides itself. */
export type Environment = {
  port: number;
  sandboxPort: number;
  appUrl: string;
  dataDir: string;

  demoHistory: boolean;
  stripeMode: StripeMode;
  databaseUrl?: string;
  authSecret?: string;
  stripeWebhookSecret?: string;
  smtpUrl?: string;
};

function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}.`;
  return z.coerce.number(error).int(error).min(min, error).max(max, error);
}

function address(protocols: string[], example: string): z.ZodString {
  const matches = (value: string): boolean => protocols.includes(URL.parse(value)?.protocol ?? "");
  return z.string().refine(matches, { error: `must be an address such as ${example}.`, abort: true });
}

const flag = z.stringbool("must be true or false.");

/** What someone would type in place of a secret, or copy from an example. */
const PLACEHOLDER = /\.\.\.|…|change.?(me|this)|replace.?(me|this)|your.?secret/i;

const secret = z.string().min(32, "must have at least 32 characters. Make one with: openssl rand -base64 32");

/** Each is set as a whole or not at all. */
const GROUPS = [
  ["S3_BUCKET", "S3_ACCESS_KEY_ID", "S3_SECRET_ACCESS_KEY"],
  ["OIDC_ISSUER", "OIDC_CLIENT_ID", "OIDC_CLIENT_SECRET"],
];

const schema = z
  .object({
    PORT: wholeNumber(1, 65534),
    SANDBOX_PORT: wholeNumber(1, 65535),
    TRUSTED_PROXIES: wholeNumber(0, 10),
    STRIPE_RATE_LIMIT: wholeNumber(1, 100_000),
    DEMO_HISTORY: flag,
    REQUIRE_ADMIN_TOTP: flag,
    S3_PATH_STYLE: flag,
    APP_URL: address(["http:", "https:"], "https://courses.example.com").refine(
      (value) => new URL(value).href === `${new URL(value).origin}/`,
      "must have no path: Bursar is served from the root of its host.",
    ),
    DATA_DIR: z.string(),
    DATABASE_URL: address(["postgres:", "postgresql:"], "postgresql://user:password@host/database"),
    SMTP_URL: address(["smtp:", "smtps:"], "smtps://user:password@host:465"),
    MAIL_FROM: z.string().regex(/^[^\r\n]*\S@\S[^\r\n]*$/, "must be a sender such as Bursar <hello@example.com>."),
    AUTH_SECRET: secret,
    METRICS_TOKEN: secret,
    S3_BUCKET: z.string().regex(/^[\w.-]{3,255}$/, "must be the name of a bucket, without an address or a path."),
    S3_ENDPOINT: address(["http:", "https:"], "https://s3.example.com"),
    OIDC_ISSUER: address(["http:", "https:"], "https://accounts.google.com").refine(
      (value) => value.startsWith("https:") || isLoopback(value),
      "must start with https, unless it is on this machine.",
    ),
    LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent."),
  })
  .partial();

export function isLoopback(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

function groupProblems(variables: Variables): string[] {
  return GROUPS.flatMap((names) => {
    const given = names.find((name) => variables[name]);
    return given
      ? names.filter((name) => !variables[name]).map((name) => `${name} is missing, though ${given} is set.`)
      : [];
  });
}

/** The sandbox gives courses away and shows everyone's mail, so a public site must not fall back to it. */
function publicSiteProblems(variables: Variables): string[] {
  const problems = [];
  const because = "APP_URL is not a loopback address";
  if (stripeModeOf(variables.STRIPE_SECRET_KEY) === "sandbox") {
    problems.push(`STRIPE_SECRET_KEY is missing. ${because}, so the sandbox will not stand in for Stripe.`);
  }
  if (!variables.SMTP_URL) problems.push(`SMTP_URL is missing. ${because}, so the sandbox will not take its mail.`);
  if (variables.DATABASE_URL && !variables.AUTH_SECRET) {
    problems.push(`AUTH_SECRET is missing. ${because}, and all servers on one database need the same secret.`);
  }
  for (const name of ["AUTH_SECRET", "STRIPE_WEBHOOK_SECRET", "METRICS_TOKEN"]) {
    if (PLACEHOLDER.test(variables[name] ?? "")) problems.push(`${name} is a placeholder, which anyone could guess.`);
  }
  return problems;
}

function examine(source: Variables): { environment: Environment; problems: string[] } {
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
    ...groupProblems(variables),
    ...(isLoopback(appUrl) ? [] : publicSiteProblems(variables)),
    ...(sandboxPort === port ? ["SANDBOX_PORT must differ from PORT."] : []),
  ];
  const environment = {
    port,
    sandboxPort,
    appUrl,
    dataDir: data.DATA_DIR ?? ".data",

    demoHistory: data.DEMO_HISTORY ?? true,
    stripeMode: stripeModeOf(variables.STRIPE_SECRET_KEY),
    databaseUrl: data.DATABASE_URL,
    authSecret: data.AUTH_SECRET,
    stripeWebhookSecret: variables.STRIPE_WEBHOOK_SECRET,
    smtpUrl: data.SMTP_URL,
  };
  return { environment, problems };
}

/** All that is wrong with the operator's settings, by name and without the values. */
export function environmentProblems(source: Variables): string[] {
  return examine(source).problems;
}

export function checkEnvironment(source: Variables): Environment {
  const { environment, problems } = examine(source);
  if (problems.length > 0) throw new BursarError("misconfigured", ["Check the settings:", ...problems].join("\n  - "));
  return environment;
}
