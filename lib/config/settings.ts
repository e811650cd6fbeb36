import { z } from "zod";
import { BursarError } from "../bursar-error";
import { perProcess } from "../per-process";

export type S3Settings = {
  bucket: string;
  region: string;
  endpoint?: string;
  forcePathStyle: boolean;
  credentials: { accessKeyId: string; secretAccessKey: string };
};

export type Settings = {
  appUrl: string;
  databaseUrl: string;
  authSecret: string;
  stripeSecretKey: string;
  stripePublishableKey: string;
  /** While a secret is being rolled there are two. */
  stripeWebhookSecrets: string[];
  /** The calls a second that Stripe allows this account in all. */
  stripeRateLimit: number;
  smtpUrl: string;
  mailFrom?: string;
  /** The sandbox stands in for the mail server. */
  mailIsCaught: boolean;
  trustedProxies: number;
  /** Where uploads are kept. */
  mediaDir: string;
  /** Where they are kept instead. */
  s3?: S3Settings;
  oidc?: { issuer: string; clientId: string; clientSecret: string; name: string };
  requireAdminTotp: boolean;
  metricsToken?: string;
  /** The sandbox's control page, while it stands in for Stripe or for the mail server. */
  sandboxUrl?: string;
  /** Where the Stripe SDK connects, when that is not Stripe. */
  stripeUrl?: string;
  clockUrl?: string;
};

function read(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

function required(name: string): string {
  const value = read(name);
  if (!value) throw new BursarError("misconfigured", `${name} is not set. Start Bursar with "npm start".`);
  return value;
}

function flag(name: string, fallback: boolean): boolean {
  const value = read(name);
  return value ? z.stringbool().parse(value) : fallback;
}

function s3Settings(): Settings["s3"] {
  const [bucket, endpoint] = [read("S3_BUCKET"), read("S3_ENDPOINT")];
  if (!bucket) return undefined;
  return {
    bucket,
    endpoint,
    region: read("S3_REGION") ?? "us-east-1",
    forcePathStyle: flag("S3_PATH_STYLE", Boolean(endpoint)),
    credentials: { accessKeyId: required("S3_ACCESS_KEY_ID"), secretAccessKey: required("S3_SECRET_ACCESS_KEY") },
  };
}

function oidcSettings(): Settings["oidc"] {
  const issuer = read("OIDC_ISSUER");
  if (!issuer) return undefined;
  const { hostname } = new URL(issuer);
  return {
    issuer,
    clientId: required("OIDC_CLIENT_ID"),
    clientSecret: required("OIDC_CLIENT_SECRET"),
    name: read("OIDC_NAME") ?? (hostname === "accounts.google.com" ? "Google" : hostname),
  };
}

/** The settings after the `bursar` command has checked them and filled in the services that it runs itself. */
export const settings = perProcess("settings", (): Settings => {
  const stripeUrl = read("BURSAR_STRIPE_URL");
  return {
    appUrl: required("APP_URL"),
    databaseUrl: required("DATABASE_URL"),
    authSecret: required("AUTH_SECRET"),
    stripeSecretKey: required("STRIPE_SECRET_KEY"),
    stripePublishableKey: required("STRIPE_PUBLISHABLE_KEY"),
    stripeWebhookSecrets: required("STRIPE_WEBHOOK_SECRET").split(/[\s,]+/),
    stripeRateLimit: Number(
      read("STRIPE_RATE_LIMIT") ?? (stripeUrl || /_live_/.test(required("STRIPE_SECRET_KEY")) ? 100 : 25),
    ),
    smtpUrl: required("SMTP_URL"),
    mailFrom: read("MAIL_FROM"),
    mailIsCaught: flag("BURSAR_MAIL_IS_CAUGHT", false),
    trustedProxies: Number(read("TRUSTED_PROXIES") ?? 0),
    mediaDir: `${read("DATA_DIR") ?? ".data"}/media`,
    s3: s3Settings(),
    oidc: oidcSettings(),
    requireAdminTotp: flag("REQUIRE_ADMIN_TOTP", false),
    metricsToken: read("METRICS_TOKEN"),
    sandboxUrl: read("BURSAR_SANDBOX_URL"),
    stripeUrl,
    clockUrl: stripeUrl && `${stripeUrl}/_sandbox/clock`,
  };
});

export function siteUrl(path: string): string {
  return `${settings().appUrl}${path}`;
}
