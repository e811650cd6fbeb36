import { globSync } from "node:fs";
import { CARDS, linkIn } from "../test/sandbox-controls";
import { expect, test } from "./fixtures";
import { inspect } from "./inspect-page";
import { ADMIN, fill, follow, mailAbout, main, PASSWORD, PREMIUM, press, signIn, signUp, subscribe } from "./steps";

const PUBLIC_PAGES = {
  home: "/",
  courses: "/courses",
  course: "/courses/sql",
  lesson: "/courses/sql/select-and-where",
  paywall: PREMIUM.path,
  pricing: "/pricing?interval=year",
  "sign-in": "/sign-in",
  "sign-up": "/sign-up",
  "forgot-password": "/forgot-password",
  "dead-reset-link": "/reset-password",
  "dead-verification-link": "/verify-email",
  "dead-email-link": "/confirm-email",
  "not-found": "/nowhere",
};

/** The pages that the journeys, here and in the other files, inspect on their way. */
const PRIVATE_PAGES = [
  ...["/thank-you", "/library", "/buy/id", "/redeem", "/claim-account", "/sign-in/code", "/terms", "/privacy"],
  ...["", "/stripe", "/stripe/id", "/members", "/members/id"].map((path) => `/admin/import${path}`),
  ...["", "/courses/id", "/lessons/id", "/sales"].map((path) => `/teach${path}`),
  ...[
    "/credits",
    "/transactions",
    "/transactions/id",
    "/sellers",
    "",
    "/members",
    "/members/id",
    "/orders",
    "/events",
    "/jobs",
    "/reconciliation",
    "/audit",
  ].map((path) => `/admin${path}`),
  ...[
    "",
    "/cards",
    "/details",
    "/profile",
    "/two-step",
    "/cancel",
    "/pause",
    "/resume",
    "/change",
    "/subscribe",
    "/confirm",
    "/receipts/id",
    "/orders",
    "/orders/id",
    "/credits",
  ].map((path) => `/account${path}`),
  ...["/plans", "/plans/new", "/plans/id", "/codes", "/codes/new", "/settings", "/appearance", "/legal"].map(
    (path) => `/admin${path}`,
  ),
];

test("every page of the site is inspected here", () => {
  const paths = [...Object.values(PUBLIC_PAGES), ...PRIVATE_PAGES].map((path) => path.split("?")[0]);
  const routes = globSync("app/**/page.tsx").map((file) => file.replace(/^app|\/\(\w+\)|\/page\.tsx$/g, "") || "/");
  expect(routes.length).toBeGreaterThan(10);
  expect(
    routes.filter((route) => !paths.some((path) => new RegExp(`^${route.replace(/\[\w+\]/g, "[^/]+")}$`).test(path))),
  ).toEqual([]);
});

test("a visitor's pages pass axe, fit a phone and carry the sandbox's banner", async ({ page }) => {
  for (const [name, path] of Object.entries(PUBLIC_PAGES)) {
    await page.goto(path);
    await expect(page.getByRole("complementary", { name: "Sandbox" })).toContainText("No real money");
    await inspect(page, name);
  }
});

test("a learner's pages pass axe and fit a phone", async ({ page, device, sandbox }) => {
  const learner = await signUp(page);
  await page.goto("/account");
  await inspect(page, "account-free");
  await page.goto("/forgot-password");
  await fill(page, { Email: learner.email });
  await press(page, "Send link");
  await page.goto(linkIn(await mailAbout(sandbox, learner, "Reset")));
  await inspect(page, "reset-password");

  const subscriber = await device();
  await subscribe(subscriber);
  await inspect(subscriber, "thank-you");
  for (const path of ["pricing", "account", "account/profile", "account/pause"]) {
    await subscriber.goto(`/${path}`);
    await inspect(subscriber, `subscribed-${path.replace("/", "-")}`);
  }
});

test("an admin's pages pass axe and fit a phone", async ({ page }) => {
  await signIn(page, ADMIN);
  await page.goto("/admin/plans");
  await inspect(page, "admin-plans");
  await follow(page, "Edit Pro");
  await expect(page.getByLabel("Name")).toHaveValue("Pro");
  await inspect(page, "admin-edit-plan");
  await page.goto("/admin/plans/new");
  await page.getByLabel("Amount").first().fill("1,299");
  await press(page, "Create plan");
  await expect(main(page)).toContainText("could mean");
  await inspect(page, "admin-new-plan");
  for (const path of ["admin/settings", "admin/sellers", "teach"]) {
    await page.goto(`/${path}`);
    await inspect(page, path.replace("/", "-"));
  }
});

test("a plan can be bought with the keyboard alone", async ({ page }) => {
  async function tabTo(target) {
    await expect(target).toBeVisible();
    for (
      let presses = 0;
      presses < 40 && !(await target.evaluate((node) => node === document.activeElement));
      presses++
    ) {
      await page.keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  }
  await page.goto("/pricing");
  await tabTo(page.getByRole("button", { name: "Choose Plus" }));
  await page.keyboard.press("Enter");
  for (const [label, text] of Object.entries({
    Name: "Typist",
    Email: "keys@example.com",
    Password: `${PASSWORD}\n`,
    "Card number": `${CARDS.good}\n`,
  })) {
    await tabTo(page.getByLabel(label));
    await page.keyboard.type(text);
  }
  await expect(page.getByRole("heading", { name: "Welcome to Plus" })).toBeVisible();
});
