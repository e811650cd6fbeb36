import { BursarError } from "../bursar-error";
import { perProcess } from "../per-process";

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
  /** Where uploads are kept. */
  mediaDir: string;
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
    mediaDir: `${read("DATA_DIR") ?? ".data"}/media`,
    sandboxUrl: read("BURSAR_SANDBOX_URL"),
    stripeUrl,
    clockUrl: stripeUrl && `${stripeUrl}/_sandbox/clock`,
  };
});

export function siteUrl(path: string): string {
  return `${settings().appUrl}${path}`;
}
