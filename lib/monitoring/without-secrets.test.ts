import { expect, onTestFinished, test, vi } from "vitest";
import { withoutSecrets } from "./without-secrets";

test.each([
  ["Invalid key sk_live_abc123 or rk_test_x", "Invalid key sk_live_[hidden] or rk_test_[hidden]"],
  ["whsec_abc+/=", "whsec_[hidden]"],
  ["pi_1_secret_abc", "pi_1_secret_[hidden]"],
  [`bursar_${"a".repeat(43)}`, "bursar_[hidden]"],
  ['{"url":"/reset-password?token=abc-def","id":"evt_1"}', '{"url":"/reset-password?token=[hidden]","id":"evt_1"}'],
  [
    "smtps://me:p@ss@host:465 and http://localhost:3000/a@b",
    "smtps://me:[hidden]@host:465 and http://localhost:3000/a@b",
  ],
])("%s is logged as %s", (text, logged) => {
  expect(withoutSecrets(text)).toBe(logged);
});

test("a secret setting is hidden whatever it looks like", () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("OIDC_CLIENT_SECRET", "plain words");
  expect(withoutSecrets("sent plain words")).toBe("sent [hidden]");
});
