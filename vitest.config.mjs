import { globSync, readFileSync } from "node:fs";
import path from "node:path";
import { defineConfig } from "vitest/config";

const root = import.meta.dirname;
const resolve = { alias: { "@": root } };

const SITE_TESTS = "{app,cli,lib,prisma,simulation,test}/**/*.test.{ts,tsx}";

/** A mock cannot replace a module that an earlier file has loaded, and would stay for the next file. */
const mocking = globSync(SITE_TESTS, { cwd: root }).filter((file) =>
  /\bvi\.(mock|doMock)\(/.test(readFileSync(path.join(root, file), "utf8")),
);
const asPattern = (file) => file.replace(/[()[\]]/g, "\\$&");

const site = {
  env: { LOG_LEVEL: "silent" },
  server: { deps: { inline: ["next-auth"] } },
  globalSetup: "test/global-setup.ts",
  testTimeout: 120_000,
  hookTimeout: 60_000,
};

// Files share their worker's modules, because loading and warming them up again costs more than most files' tests.
export default defineConfig({
  test: {
    maxWorkers: 4,
    projects: [
      { resolve, test: { name: "sandbox", include: ["sandbox/**/*.test.ts"], isolate: false, testTimeout: 30_000 } },
      {
        resolve,
        test: { ...site, name: "site", include: [SITE_TESTS], exclude: mocking.map(asPattern), isolate: false },
      },
      { resolve, test: { ...site, name: "site with mocks", include: mocking.map(asPattern) } },
    ],
  },
});
