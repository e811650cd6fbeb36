import { ACCOUNTS, CARDS } from "../test/sandbox-controls";
import { expect, test } from "./fixtures";
import { inspect } from "./inspect-page";
import { addCard, canRead, eventsHandled, fill, follow, main, passDays, press, PRO_ONLY, signUp } from "./steps";

test("one click shows a decline, goes through 3-D Secure, and a dispute reaches the admin", async ({
  page,
  admin,
  site,
}) => {
  await signUp(page);
  await addCard(page, CARDS.failsLater);
  await addCard(page, CARDS.alwaysConfirm);
  await page.goto("/courses/sql");
  await press(page, "Buy for $39.00");
  await expect(main(page).getByRole("alert")).toContainText("Your card was declined. Nothing was charged.");
  await inspect(page, "course-declined");

  await page.getByLabel("ending in 3184").check();
  await press(page, "Buy for $39.00");
  await press(page, "Confirm $39.00");
  await press(page, "Fail authentication");
  await follow(page, "Try again");
  await page.getByLabel("ending in 3184").check();
  await press(page, "Buy for $39.00");
  await press(page, "Confirm $39.00");
  expect(await canRead(page)).toBe(false);
  await press(page, "Complete authentication");
  await expect(page.getByRole("heading", { name: "Thank you" })).toBeVisible();
  expect(await canRead(page)).toBe(true);

  await site.sandbox.dispute((await site.sandbox.dashboard.paymentIntents.list({ limit: 1 })).data[0].id);
  await eventsHandled(site);
  expect(await canRead(page)).toBe(false);
  await page.goto("/account/orders");
  await expect(main(page).getByRole("listitem")).toContainText(["Disputed", "Failed", "Failed"]);
  await inspect(page, "orders");
  await admin.goto("/admin/orders");
  await inspect(admin, "admin-orders");
  await admin.goto("/admin/transactions");
  await inspect(admin, "admin-transactions");
  await admin.getByRole("status").getByRole("link").first().click();
  await expect(main(admin)).toContainText("Answer it in Stripe’s Dashboard by");
  await inspect(admin, "admin-payment");
});

test("an admin's pack is bought by bank debit, arrives days later, and unlocks a course", async ({
  page,
  admin,
  site,
}) => {
  await admin.goto("/admin/credits");
  for (const [label, value] of Object.entries({ Name: "Thirty", Credits: "30", Price: "25,50" })) {
    await admin.getByRole("region", { name: "New pack" }).getByLabel(label, { exact: true }).fill(value);
  }
  await press(admin, "Create pack");
  await expect(main(admin)).toContainText("30 credits for $25.50");
  await inspect(admin, "admin-credits");

  await signUp(page);
  await page.goto("/account/credits");
  await follow(page, "Buy Thirty for $25.50");
  await fill(page, { Quantity: "2" });
  await press(page, "Buy for $51.00");
  await follow(page, "US bank account");
  await fill(page, { "Account number": ACCOUNTS.good });
  await press(page, "Pay");
  await expect(page.getByRole("heading", { name: "Your payment is on its way" })).toBeVisible();
  await passDays(site, 5);
  await page.reload();
  await expect(main(page)).toContainText(/You got 60 credits.*US bank account ending in 6789/s);

  await page.goto("/courses/money");
  await press(page, "Unlock with 60 credits");
  await expect(main(page)).toContainText("This course is yours now");
  expect(await canRead(page, PRO_ONLY)).toBe(true);
  await page.goto("/account/credits");
  await expect(page.getByRole("row")).toContainText(["Date", "-60", "+60"]);
  await inspect(page, "credits");
});

test("a purchase whose answer is lost is not paid twice, even after a reload", async ({ page }) => {
  await signUp(page);
  await addCard(page, CARDS.good);
  await page.goto("/account/credits");
  await follow(page, "Buy Starter pack for $80");
  await expect(page.getByLabel("Quantity")).toBeVisible();
  await page.route(
    "**/buy/*",
    async (route) => {
      await route.fetch();
      await route.fulfill({ status: 408 });
    },
    { times: 1 },
  );
  await press(page, "Buy for $80.00");
  await expect(main(page).getByRole("alert")).toContainText("No answer came");
  await page.reload();
  await press(page, "Buy for $80.00");
  await expect(main(page)).toContainText("You got 100 credits");
  await page.goto("/account/orders");
  await expect(main(page).getByRole("listitem")).toHaveCount(1);
});

test("a token is listed on the account page, and revoked there", async ({ page, request }) => {
  const learner = await signUp(page);
  const { token } = await (await request.post("/api/v1/tokens", { data: { ...learner, tokenName: "Tablet" } })).json();
  const status = async () =>
    (await request.get("/api/v1/me", { headers: { authorization: `Bearer ${token}` } })).status();
  expect(await status()).toBe(200);
  await page.goto("/account/profile");
  await press(page, "Revoke Tablet");
  await expect(main(page)).toContainText("None has one at the moment");
  expect(await status()).toBe(401);
});
