import { test as base, expect } from "@playwright/test";
import { newInstance } from "./run-bursar";
import { ADMIN, signIn } from "./steps";

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      // installs.spec.ts runs a journey on the package that it has installed.
      const cwd = process.env.BURSAR_INSTALLED_IN;
      const site = await (cwd ? newInstance({ DATA_DIR: "" }, { cwd, bursar: ["npx", "bursar"] }) : newInstance());
      const { output } = await site.start({}, cwd && ["start"]);
      expect(output).toContain("Bursar is running");
      // Self-repair would strike by the clock on the wall, in the middle of any journey.
      await site.sql("DELETE FROM pgboss.schedule");
      await use(site);
      await site.remove();
    },
    { scope: "worker", timeout: 300_000 },
  ],

  baseURL: ({ site }, use) => use(site.url),

  async sandbox({ site: { sandbox } }, use) {
    await use(sandbox);
    await sandbox.recover();
    await sandbox.deliver("normal");
  },

  /** Opens a page in a browser of its own, as on another device. An error in any page's console fails the test. */
  async device({ browser }, use) {
    const [contexts, errors] = [[], []];
    await use(async (options) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      context.on("weberror", (error) => errors.push(error.error().message));
      context.on("console", (message) => {
        // Chromium also logs every status of 4xx, and tests ask for those on purpose.
        if (message.type() === "error" && !/status of 4\d\d/.test(message.text())) errors.push(message.text());
      });
      return context.newPage();
    });
    for (const context of contexts) await context.close();
    expect(errors).toEqual([]);
  },

  async admin({ device }, use) {
    const admin = await device();
    await signIn(admin, ADMIN);
    await use(admin);
  },

  page: async ({ device }, use) => use(await device()),
});

export { expect };
