import { expect as expectPage } from "@playwright/test";
import { expect, test } from "vitest";
import { launchOptions } from "../../test/chromium";
import { startBench } from "../testing/bench";
import { useBrowser } from "../testing/browser";
import { click, expectUsable, payWith } from "../testing/hosted-pages";

const open = useBrowser(launchOptions);

test("a purchase keeps the choice to save the card through 3-D Secure", async () => {
  const { v1, shop, site } = await startBench();
  const session = await shop.purchase({
    saved_payment_method_options: { payment_method_save: "enabled" },
    success_url: `${site.origin}/thanks`,
  });
  const page = await open(session.url);
  await expectPage(page.getByRole("heading", { level: 1 })).toHaveText("Buy Course");
  await page.getByLabel("Save this card for future purchases").check();
  await expectUsable(page);
  await payWith(page, "4000 0025 0000 3155");
  await click(page, "Complete authentication");
  await expectPage(page).toHaveURL(`${site.origin}/thanks`);
  expect((await v1.customers.listPaymentMethods(session.customer)).data).toMatchObject([{ allow_redisplay: "always" }]);
});

test("a buyer who rejects the wallet's payment can pay from a bank account", async () => {
  const { v1, shop, site } = await startBench();
  const session = await shop.purchase({ success_url: `${site.origin}/thanks` });
  const page = await open(session.url);
  await expectPage(page.getByRole("navigation").getByRole("link")).toHaveText(["Card", "US bank account", "Crypto"]);
  await page.getByRole("link", { name: "Crypto" }).click();
  await click(page, "Pay");
  await click(page, "Reject payment");
  await expectPage(page.getByRole("alert")).toContainText("rejected in the wallet");

  await page.getByRole("link", { name: "US bank account" }).click();
  await page.getByLabel("Account number").fill("000123456789");
  await click(page, "Pay");
  await expectPage(page).toHaveURL(`${site.origin}/thanks`);
  expect((await v1.paymentIntents.list()).data).toMatchObject([{ status: "processing" }]);
});

test("the control page opens, wins and loses disputes", async () => {
  const { v1, shop, sandbox } = await startBench();
  await shop.pay();
  const page = await open(sandbox.url);
  for (const button of ["Open dispute", "Win dispute", "Open dispute", "Lose dispute"]) await click(page, button);
  await expectPage(page.getByText("lost", { exact: true })).toBeVisible();
  expect((await v1.disputes.list()).data.map(({ status }) => status)).toEqual(["lost", "won"]);
});
