import { randomUUID } from "node:crypto";
import { expect } from "@playwright/test";
import { URI } from "otpauth";
import { CARDS } from "../test/sandbox-controls";

export const PASSWORD = "correct horse";
export const ADMIN = { email: "admin@example.com", password: "bursar-demo" };
export const PREMIUM = { path: "/courses/sql/joins", words: "A join pairs each row" };

export const PRO_ONLY = { path: "/courses/money/splitting", words: "Share 100 cents" };

// Playwright would back off to a second between looks.
const OFTEN = { intervals: [100] };

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();
export const region = (page, name) => page.getByRole("region", { name, exact: true });
export const main = (page) => page.getByRole("main");

export async function fill(page, fields) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value);
}

/** On the sign-up page. */
export async function createAccount(page) {
  const learner = { email: `learner-${randomUUID().slice(0, 8)}@example.com`, password: PASSWORD };
  await fill(page, { Name: "Test Learner", Email: learner.email, Password: PASSWORD });
  await press(page, "Create account");
  await page.waitForURL((url) => url.pathname !== "/sign-up");
  return learner;
}

export async function signUp(page) {
  await page.goto("/sign-up");
  return createAccount(page);
}

export async function signIn(page, { email, password }) {
  await page.goto("/sign-in");
  await fill(page, { Email: email, Password: password });
  await press(page, "Sign in");
  await expect(page.getByRole("button", { name: "Sign out" })).toBeVisible();
}

/** On the hosted Checkout page. */
export async function pay(page, card = CARDS.good) {
  await page.getByLabel("Card number").fill(card);
  await page.getByRole("button", { name: /^(Subscribe|Start trial)$/ }).click();
}

export async function subscribe(page, button = "Choose Plus", card?) {
  const learner = await signUp(page);
  await page.goto("/pricing");
  await press(page, button);
  await pay(page, card);
  await expect(page.getByRole("heading", { name: /^Welcome to/ })).toBeVisible();
  return learner;
}

export async function createPlan(page, fields, amount) {
  await page.goto("/admin/plans");
  await follow(page, "New plan");
  await fill(page, fields);
  await page.getByLabel("Amount").first().fill(amount);
  await press(page, "Create plan");
  await expect(main(page)).toContainText(`${fields.Name} is saved`);
}

export async function eventsHandled(site) {
  await site.sandbox.delivered();
  await expect.poll(async () => (await (await fetch(`${site.url}/api/health`)).json()).pendingEvents, OFTEN).toBe(0);
}

export async function passDays(site, days) {
  await site.sandbox.moveClock({ days });
  await eventsHandled(site);
}

export async function mailAbout(sandbox, { email }, subject, count = 1) {
  const find = async () => (await sandbox.mailTo(email)).filter((mail) => mail.subject.startsWith(subject));
  await expect.poll(find, OFTEN).toHaveLength(count);
  return (await find()).at(-1);
}

/** On the cards page. */
export async function enterCard(page, number) {
  const save = page.getByRole("button", { name: /^Save card/ });
  if (!(await save.isVisible())) await press(page, "Add a card");
  await page.frameLocator("iframe[title='Secure payment input frame']").getByLabel("Card number").fill(number);
  await save.click();
}

export async function addCard(page, number) {
  await page.goto("/account/cards");
  await enterCard(page, number);
  if (number === CARDS.alwaysConfirm) await press(page, "Complete authentication");
  await expect(main(page)).toContainText("Your card is saved");
}

export async function makeDefault(page, last4) {
  await region(page, "Cards")
    .getByRole("listitem")
    .filter({ hasText: last4 })
    .getByRole("button", { name: "Make default" })
    .click();
  await expect(main(page)).toContainText("Your default card is changed");
}

export async function saveSettings(admin, fields, tax = false) {
  await admin.goto("/admin/settings");
  await fill(admin, fields);
  await admin.getByLabel("Collect tax").setChecked(tax);
  await press(admin, "Save settings");
  await expect(main(admin)).toContainText("The settings are saved");
}

export async function canRead(page, { path, words } = PREMIUM) {
  return (await (await page.request.get(path)).text()).includes(words);
}

/** On the two-step page. Returns the recovery codes. `look` is shown each stage. */
export async function turnOnTwoStep(page, { password }, look?) {
  await press(page, "Set it up");
  const app = URI.parse(await page.getByRole("link", { name: "open it in your app" }).getAttribute("href"));
  await look?.(page, "two-step-pairing");
  await fill(page, { Code: app.generate(), "Current password": password });
  await press(page, "Turn on");
  const codes = page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem");
  await expect(codes).toHaveCount(10);
  await look?.(page, "two-step-codes");
  const recovery = await codes.allInnerTexts();
  await follow(page, "I have saved them");
  await expect(main(page)).toContainText("10 recovery codes left");
  return recovery;
}
