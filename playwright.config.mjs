import { defineConfig } from "@playwright/test";
import { launchOptions } from "./test/chromium";

export default defineConfig({
  testDir: "e2e",
  // Each worker has a site and a clock of its own, which its journeys share one after another.
  workers: 2,
  projects: [
    { name: "journeys", testIgnore: "machines.spec.ts" },
    // It needs the cores to itself, so `npm test` leaves it to `npm run test:machines`.
    { name: "machines", testMatch: "machines.spec.ts" },
  ],
  timeout: 300_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    launchOptions: launchOptions(),
    locale: "en-US",
    timezoneId: "UTC",
    screenshot: "only-on-failure",
    actionTimeout: 30_000,
  },
});
