import { readFile } from "node:fs/promises";
import { CARDS, linkIn } from "../test/sandbox-controls";
import { expect, test } from "./fixtures";
import { inspect } from "./inspect-page";
import {
  fill,
  follow,
  mailAbout,
  main,
  passDays,
  PASSWORD,
  pay,
  press,
  region,
  saveSettings,
  signIn,
  signUp,
  subscribe,
} from "./steps";

test("billing details and a tax ID are kept in step with Stripe, which can refuse them at the field", async ({
  page,
  site,
  sandbox,
}) => {
  const { email } = await signUp(page);
  await follow(page, "Account");
  await follow(page, "Billing details");
  await fill(page, { "Name or company": "Example GmbH", City: "Berlin", Phone: "1".repeat(50) });
  await page.getByLabel("Country").selectOption({ label: "Germany" });
  await page.getByLabel("Language").selectOption({ label: "German" });
  await press(page, "Save details");
  await expect(page.getByLabel("Phone")).toHaveAttribute("aria-invalid", "true");
  await fill(page, { Phone: "+49 30 0000" });
  await press(page, "Save details");
  await expect(main(page)).toContainText("Your billing details are saved");
  const [customer] = (await sandbox.dashboard.customers.list({ email })).data;
  expect(customer).toMatchObject({
    name: "Example GmbH",
    address: { city: "Berlin", country: "DE" },
    preferred_locales: ["de"],
  });

  const taxId = region(page, "Tax ID");
  await page.getByLabel("Kind").selectOption("eu_vat");
  await fill(page, { Number: "DE000000000" });
  await press(page, "Add tax ID");
  await expect(taxId).toContainText("DE000000000 Being verified");
  await sandbox.dashboard.customers.update(customer.id, { name: "Renamed GmbH" });
  await passDays(site, 1);
  await page.reload();
  await expect(page.getByLabel("Name or company")).toHaveValue("Renamed GmbH");

  await fill(page, { Number: "nonsense" });
  await press(page, "Replace tax ID");
  await expect(page.getByLabel("Number")).toHaveAttribute("aria-invalid", "true");
  await expect(taxId).toContainText("DE000000000 Verified");
  await inspect(page, "details");
  await fill(page, { Number: "DE123456789" });
  await press(page, "Replace tax ID");
  await expect(taxId.getByRole("listitem")).toHaveText([/DE123456789/]);
  await press(page, "Remove tax ID");
  await expect(taxId.getByRole("listitem")).toHaveCount(0);
});

test("the admin's settings reach the site and a receipt, which prints alone and is private", async ({
  page,
  admin,
  device,
}) => {
  await saveSettings(
    admin,
    {
      "Site name": "Night School",
      "Business name": "Example Ltd",
      "Tax number": "GB000000000",
      "Statement descriptor": "NIGHT SCHOOL",
    },
    true,
  );
  await expect(admin.getByRole("banner")).toContainText("Night School");
  await signUp(page);
  await page.goto("/pricing");
  await expect(page).toHaveTitle("Pricing · Night School");
  await press(page, "Choose Plus");
  await page.getByLabel("Country").selectOption("DE");
  await fill(page, { "Postal code": "10115" });
  await pay(page, CARDS.good);
  await follow(page, "Go to your account");
  await expect(region(page, "Payment history")).toContainText(
    /Plus Paid\$17\.85.* to .*\$2\.85 tax.*Visa ending in 4242/,
  );

  await follow(page, "Receipt");
  await expect(page.getByRole("article")).toContainText(
    /Example Ltd.*GB000000000.*Test Learner.*Tax\$2\.85Amount paid\$17\.85/s,
  );
  await inspect(page, "receipt");
  await page.emulateMedia({ media: "print" });
  for (const around of [page.getByRole("banner"), page.getByRole("button", { name: "Print" })])
    await expect(around).toBeHidden();
  await expect(page.getByRole("article")).toBeVisible();

  const other = await device();
  await signUp(other);
  expect((await other.goto(page.url())).status()).toBe(404);
  await saveSettings(admin, { "Site name": "Bursar" });
});

test("a learner changes their email, downloads their data, and deletes their account", async ({
  page,
  device,
  sandbox,
}) => {
  await subscribe(page);
  const moved = { email: "new-address@example.com", password: PASSWORD };
  await page.goto("/account/profile");
  await fill(region(page, "Email"), { "New email": moved.email, "Current password": PASSWORD });
  await press(page, "Change email");
  await page.goto(linkIn(await mailAbout(sandbox, moved, "Confirm your new email")));
  await press(page, "Use this address");
  await expect(region(page, "Email")).toContainText(`You sign in with ${moved.email}`);
  const phone = await device();
  await signIn(phone, moved);

  const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "Download my data")]);
  const data = JSON.parse(await readFile(await download.path(), "utf8"));
  expect(data).toMatchObject({ account: { email: moved.email }, transactions: [{ amount: 1500 }] });

  await fill(region(page, "Delete your account"), { "Current password": PASSWORD });
  await press(page, "Delete my account");
  await expect(main(page)).toContainText("Your account is deleted");
  expect((await sandbox.dashboard.subscriptions.retrieve(data.subscriptions[0].stripeId)).status).toBe("canceled");
  await phone.goto("/account");
  await expect(phone).toHaveURL(/\/sign-in/);
});
