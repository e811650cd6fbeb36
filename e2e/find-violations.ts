import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import AxeBuilder from "@axe-core/playwright";

const besideBuilder = createRequire(import.meta.resolve("@axe-core/playwright"));
const axeSource = readFileSync(besideBuilder.resolve("axe-core/axe.min.js"), "utf8");

// Every rule still runs. Axe only leaves out the description of each element that passed.
const OPTIONS = { resultTypes: ["violations"] };

/** What axe's default rules find on the page and in its frames. */
export async function findViolations(page) {
  // The builder reaches into frames of other origins, but opens a tab and loads axe twice for every run.
  if (page.frames().length > 1)
    return (await new AxeBuilder({ page, axeSource }).options(OPTIONS).analyze()).violations;
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axeSource);
  return page.evaluate(async (options) => (await window.axe.run(options)).violations, OPTIONS);
}
