import path from "node:path";
import type { Environment } from "../../lib/config/check-environment";
import { SANDBOX_SECRET_KEY } from "../../lib/config/stripe-keys";
import type { Secrets } from "./data-dir";
import { freePort } from "./ports";

export type SandboxRole = { stripe: boolean; mail: boolean; smtpPort: number };

/**
 * Completes the settings for this process and its children: each service that the operator left out points at the one
 * that we run. Returns what the sandbox has to stand in for.
 */
export async function exportSettings(
  environment: Environment,
  secrets: Secrets,
  databaseUrl: string,
  runningSmtpPort?: number,
): Promise<SandboxRole> {
  const role = {
    stripe: environment.stripeMode === "sandbox",
    mail: !environment.smtpUrl,
    smtpPort: runningSmtpPort ?? (await freePort()),
  };
  const sandboxUrl = `http://127.0.0.1:${environment.sandboxPort}`;
  Object.assign(process.env, {
    APP_URL: environment.appUrl,
    DATABASE_URL: databaseUrl,
    // The children run in another folder.
    DATA_DIR: path.resolve(environment.dataDir),
    AUTH_SECRET: environment.authSecret ?? secrets.auth,
    STRIPE_WEBHOOK_SECRET: environment.stripeWebhookSecret ?? secrets.webhook,
    SMTP_URL: environment.smtpUrl ?? `smtp://127.0.0.1:${role.smtpPort}`,
    BURSAR_SANDBOX_URL: role.stripe || role.mail ? sandboxUrl : "",
    BURSAR_MAIL_IS_CAUGHT: String(role.mail),
    BURSAR_STRIPE_URL: role.stripe ? sandboxUrl : "",
    ...(role.stripe && { STRIPE_SECRET_KEY: SANDBOX_SECRET_KEY, STRIPE_PUBLISHABLE_KEY: "pk_test_sandbox" }),
  });
  return role;
}
