import { expect, type Page } from "@playwright/test";
import { expectAccessible } from "./browser";

/** Frames are left out: a mail's runs no scripts, axe's included, and its content is the site's. */
export async function expectUsable(page: Page): Promise<void> {
  await expectAccessible(page);
  await expect(page.getByRole("banner")).toContainText("no real money");
}

export async function payWith(page: Page, number: string): Promise<void> {
  await page.getByLabel("Card number").fill(number);
  await page.keyboard.press("Enter");
}

export function click(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}
