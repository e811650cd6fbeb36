import { expect, test } from "./fixtures";
import {
  createAccount,
  fill,
  follow,
  main,
  passDays,
  pay,
  PREMIUM,
  press,
  PRO_ONLY,
  region,
  signUp,
  subscribe,
} from "./steps";

test("the pricing table switches interval and currency, in the reader's locale", async ({ page, device }) => {
  await page.goto("/pricing");
  await expect(region(page, "Pro")).toContainText("14-day free trial");
  await page.getByRole("link", { name: "Yearly Save up to 20%" }).click();
  await expect(region(page, "Plus")).toContainText(/\$144 a year.*You save \$36 a year/);
  await follow(page, "EUR");
  await expect(region(page, "Plus")).toContainText("€135 a year");
  await press(page, "Choose Plus");
  await createAccount(page);
  await expect(main(page)).toContainText("€135.00");

  const german = await device({ locale: "de-DE" });
  await subscribe(german);
  await german.goto("/account");
  await expect(region(german, "Your plan")).toContainText(/15,00\s\$ on \d\d\.\d\d\.\d{4}/);
});

test("a visitor with an account signs in and lands in Checkout for the plan", async ({ page, device }) => {
  const { email, password } = await signUp(await device());
  await page.goto("/pricing");
  await press(page, "Choose Plus");
  await follow(page, "Sign in instead");
  await expect(page).toHaveURL(/sign-in\?price=/);
  await fill(page, { Email: email, Password: password });
  await press(page, "Sign in");
  await expect(page.getByLabel("Card number")).toBeVisible();
  await expect(main(page)).toContainText("$15.00");
});

test("a premium lesson's text reaches no browser without access, in HTML or in React's payload", async ({
  page,
  device,
}) => {
  async function carriesText(reader, path, words) {
    const answers = await Promise.all([{}, { rsc: "1" }].map((headers) => reader.request.get(path, { headers })));
    expect(answers.map((answer) => answer.headers()["content-type"].split(";")[0])).toEqual([
      "text/html",
      "text/x-component",
    ]);
    return Promise.all(answers.map(async (answer) => (await answer.text()).includes(words)));
  }
  const subscriber = await device();
  await subscribe(subscriber);
  expect(await carriesText(subscriber, PREMIUM.path, PREMIUM.words)).toEqual([true, true]);
  expect(await carriesText(subscriber, PRO_ONLY.path, PRO_ONLY.words)).toEqual([false, false]);

  for (const signedIn of [false, true]) {
    if (signedIn) await signUp(page);
    for (const path of [PREMIUM.path, "/courses/sql/select-and-where", "/courses/sql", "/courses", "/"]) {
      expect(await carriesText(page, path, PREMIUM.words), path).toEqual([false, false]);
    }
  }
});

test("the thank-you page belongs to the one who paid", async ({ page, device }) => {
  await subscribe(page);
  const other = await device();
  await other.goto(page.url());
  await expect(other).toHaveURL(/\/sign-in/);
  await signUp(other);
  expect((await other.goto(page.url())).status()).toBe(404);
});

test("with Stripe down, Checkout says so, and the thank-you page waits for it", async ({ page, sandbox }) => {
  await sandbox.fail({ kind: "down" });
  await signUp(page);
  await page.goto("/pricing");
  await press(page, "Choose Plus");
  await expect(main(page).getByRole("alert")).toContainText("Stripe is not answering. Nothing was charged");

  await sandbox.recover();
  await press(page, "Choose Plus");
  await expect(page.getByLabel("Card number")).toBeVisible();
  await sandbox.fail({ kind: "down" });
  await pay(page);
  await expect(main(page)).toContainText("Do not pay again");
  await sandbox.recover();
  await expect(page.getByRole("heading", { name: "Welcome to Plus" })).toBeVisible();
});

test("a trial can be cancelled and resumed, and is not offered a second time", async ({ page, site }) => {
  await subscribe(page, "Try Pro free");
  await follow(page, "Go to your account");
  await expect(region(page, "Your plan")).toContainText("Your first charge, on that day, is $29.00");
  for (const resume of [true, false]) {
    await follow(page, "Cancel subscription");
    await press(page, "Yes, cancel");
    await expect(region(page, "Your plan")).toContainText("Ending");
    if (resume) await press(page, "Resume subscription");
  }
  await passDays(site, 15);
  await page.goto("/pricing");
  await expect(region(page, "Free")).toContainText("Current plan");
  await expect(region(page, "Pro")).not.toContainText("trial");
});

test("a mistyped lesson address is answered as the reader's mistake, not the site's", async ({ request }) => {
  const answers = await Promise.all(
    ["/courses/sql/nothing", "/courses/%00", "/courses/%E0%A4%A"].map((path) => request.get(path)),
  );
  expect(answers.map((answer) => answer.status())).toEqual([404, 404, 400]);
});

test("the running site refuses a webhook that is unsigned or too large", async ({ site }) => {
  const post = async (body) => (await fetch(`${site.url}/api/webhooks/stripe`, { method: "POST", body })).json();
  expect([await post("{}"), await post("x".repeat(1_100_000))]).toMatchObject([{ status: 400 }, { status: 413 }]);
});
