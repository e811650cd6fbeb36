import pg from "pg";

export const APP_URL = "http://localhost:3000";
export const WEBHOOK_SECRET = "whsec_for_tests";

/** Every setting is named, so that nothing of the developer's own reaches a test. */
export function settingsFor({ databaseUrl, sandbox }) {
  return {
    ...NO_SETTINGS,
    LOG_LEVEL: "silent",
    APP_URL,
    DATABASE_URL: databaseUrl,
    AUTH_SECRET: "a secret for tests, long enough to pass",
    STRIPE_SECRET_KEY: "sk_test_sandbox",
    STRIPE_PUBLISHABLE_KEY: "pk_test_sandbox",
    STRIPE_WEBHOOK_SECRET: WEBHOOK_SECRET,
    SMTP_URL: sandbox.smtpUrl,

    STRIPE_RATE_LIMIT: "10000",
    BURSAR_SANDBOX_URL: sandbox.url,
    BURSAR_STRIPE_URL: sandbox.url,
  };
}

/** For a `bursar` process that a test starts. An empty value counts as unset, and a .env file cannot replace it. */
export const NO_SETTINGS = Object.fromEntries(
  [
    ...[
      "APP_URL",
      "SANDBOX_PORT",
      "DATABASE_URL",
      "AUTH_SECRET",
      "SMTP_URL",
      "MAIL_FROM",
      "TRUSTED_PROXIES",
      "STRIPE_RATE_LIMIT",
      "DEMO_HISTORY",
      "LOG_LEVEL",
    ],
    ...["STRIPE_SECRET_KEY", "STRIPE_PUBLISHABLE_KEY", "STRIPE_WEBHOOK_SECRET", "REQUIRE_ADMIN_TOTP", "METRICS_TOKEN"],
    ...["S3_BUCKET", "S3_ENDPOINT", "S3_REGION", "S3_PATH_STYLE", "S3_ACCESS_KEY_ID", "S3_SECRET_ACCESS_KEY"],
    ...["OIDC_ISSUER", "OIDC_CLIENT_ID", "OIDC_CLIENT_SECRET", "OIDC_NAME"],
  ].map((name) => [name, ""]),
);

export function withDatabaseName(url, name) {
  return Object.assign(new URL(url), { pathname: `/${name}` }).href;
}

export async function runSql(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}
