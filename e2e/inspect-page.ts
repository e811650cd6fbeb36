import { expect } from "@playwright/test";
import { findViolations } from "./find-violations";

const LOOKS = [
  { width: 1280, colorScheme: "light" },
  { width: 360, colorScheme: "dark" },
];

/** No axe violation and no sideways scrolling, wide and light, then narrow and dark. SCREENSHOTS names a folder for pictures. */
export async function inspect(page, name) {
  await expect(page).toHaveTitle(/\S/);
  await page.mouse.move(0, 0);
  for (const { width, colorScheme } of LOOKS) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const violations = await findViolations(page);
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`);
    expect.soft(found, `${name} at ${width}`).toEqual([]);
    expect
      .soft(await page.evaluate(() => document.documentElement.scrollWidth), `${name} at ${width}`)
      .toBeLessThanOrEqual(width);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}-${width}.png`, fullPage: true });
  }
}
