import { defineConfig } from "@playwright/test";
import { launchOptions } from "./test/chromium";

// These start and kill whole sites, which takes minutes, so `npm test` leaves them to `npm run test:processes`.
const PROCESSES = ["backup.spec.ts", "machines.spec.ts", "options.spec.ts", "start.spec.ts"];
const INSTALLS = "installs.spec.ts";

export default defineConfig({
  testDir: "e2e",
  // Each worker has a site and a clock of its own, which its journeys share one after another.
  workers: 2,
  projects: [
    { name: "journeys", testIgnore: [...PROCESSES, INSTALLS] },
    { name: "processes", testMatch: PROCESSES },
    { name: "installs", testMatch: INSTALLS },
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
