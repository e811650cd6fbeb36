import { expect, test } from "vitest";
import { checkEnvironment } from "./check-environment";

const KEYS = {
  STRIPE_SECRET_KEY: "sk_test_one",
  STRIPE_PUBLISHABLE_KEY: "pk_test_two",
  STRIPE_WEBHOOK_SECRET: "whsec_three",
};
const PUBLIC = { APP_URL: "https://courses.example.com" };

test("no settings mean the sandbox on the default ports", () => {
  expect(checkEnvironment({ DATABASE_URL: "" })).toEqual({
    port: 3000,
    sandboxPort: 3001,
    appUrl: "http://localhost:3000",
    dataDir: ".data",
    demoHistory: true,

    stripeMode: "sandbox",
  });
});

test("the address and the sandbox's port follow PORT", () => {
  expect(checkEnvironment({ PORT: "4000" })).toMatchObject({ appUrl: "http://localhost:4000", sandboxPort: 4001 });
});

test.each([
  [KEYS, { stripeMode: "test", databaseUrl: undefined, smtpUrl: undefined }],
  [{ SMTP_URL: "smtp://127.0.0.1:25" }, { stripeMode: "sandbox", smtpUrl: "smtp://127.0.0.1:25" }],
  [{ DATABASE_URL: "postgres://localhost/x" }, { stripeMode: "sandbox", databaseUrl: "postgres://localhost/x" }],
  [{ STRIPE_WEBHOOK_SECRET: "whsec_x" }, { stripeMode: "sandbox", stripeWebhookSecret: "whsec_x" }],
  [{ ...KEYS, STRIPE_SECRET_KEY: "rk_live_a", STRIPE_PUBLISHABLE_KEY: "pk_live_b" }, { stripeMode: "live" }],
])("each service is chosen on its own: %o", (variables, result) => {
  expect(checkEnvironment(variables)).toMatchObject(result);
});

test.each([
  [{ ...KEYS, STRIPE_WEBHOOK_SECRET: "" }, "STRIPE_WEBHOOK_SECRET is missing"],
  [{ ...KEYS, STRIPE_PUBLISHABLE_KEY: undefined }, "STRIPE_PUBLISHABLE_KEY is missing"],
  [{ ...KEYS, STRIPE_SECRET_KEY: undefined }, "STRIPE_SECRET_KEY is missing"],
  [
    { ...KEYS, STRIPE_SECRET_KEY: "pk_test_two", STRIPE_PUBLISHABLE_KEY: "sk_test_one" },
    "STRIPE_SECRET_KEY holds a publishable key",
  ],
  [{ ...KEYS, STRIPE_WEBHOOK_SECRET: "sk_test_one" }, "STRIPE_WEBHOOK_SECRET holds a secret key"],
  [{ ...KEYS, STRIPE_SECRET_KEY: "sk_live_one" }, "is a live key but STRIPE_PUBLISHABLE_KEY is a test key"],
  [{ ...KEYS, STRIPE_SECRET_KEY: "nonsense" }, "STRIPE_SECRET_KEY must be a secret key"],
  [PUBLIC, "STRIPE_SECRET_KEY is missing. APP_URL is not a loopback address"],
  [{ APP_URL: "http://localhost.example.com" }, "not a loopback address"],
  [{ ...PUBLIC, ...KEYS }, "SMTP_URL is missing"],
  [{ ...PUBLIC, ...KEYS, STRIPE_WEBHOOK_SECRET: "whsec_..." }, "STRIPE_WEBHOOK_SECRET is a placeholder"],
  [{ ...PUBLIC, AUTH_SECRET: "please-change-me-to-something-random" }, "AUTH_SECRET is a placeholder"],
  [{ METRICS_TOKEN: "short" }, "METRICS_TOKEN must have at least 32"],
  [{ S3_BUCKET: "videos" }, "S3_ACCESS_KEY_ID is missing, though S3_BUCKET is set"],
  [{ S3_BUCKET: "s3://videos" }, "S3_BUCKET must be the name of a bucket"],
  [{ OIDC_ISSUER: "http://id.example.com" }, "OIDC_ISSUER must start with https"],
  [{ REQUIRE_ADMIN_TOTP: "maybe" }, "REQUIRE_ADMIN_TOTP must be true or false"],
  [{ ...PUBLIC, ...KEYS, DATABASE_URL: "postgres://localhost/x" }, "AUTH_SECRET is missing"],
  [{ PORT: "http" }, "PORT must be a whole number"],
  [{ SANDBOX_PORT: "3000" }, "SANDBOX_PORT must differ"],
  [{ APP_URL: "courses.example.com" }, "APP_URL must be an address"],
  [{ APP_URL: "http://localhost/courses" }, "APP_URL must have no path"],
  [{ DATABASE_URL: "mysql://localhost/x" }, "DATABASE_URL must be an address"],
  [{ AUTH_SECRET: "short" }, "AUTH_SECRET must have at least"],
])("a wrong setting is named: %o", (variables, message) => {
  expect(() => checkEnvironment(variables)).toThrow(message);
});

test("a message never repeats a key", () => {
  expect(() => checkEnvironment({ ...KEYS, STRIPE_PUBLISHABLE_KEY: "sk_test_hidden" })).toThrow(/^(?!.*hidden)/s);
});
