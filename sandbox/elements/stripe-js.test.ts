import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect as expectPage } from "@playwright/test";
import { expect, test } from "vitest";
import { launchOptions } from "../../test/chromium";
import { startBench } from "../testing/bench";
import { expectAccessible, useBrowser } from "../testing/browser";

const open = useBrowser(launchOptions);
const wrapper = readFileSync(createRequire(import.meta.url).resolve("@stripe/stripe-js/dist/pure.js"), "utf8");

/** A page of the site, at localhost while the sandbox is at 127.0.0.1, that has called the real `loadStripe`. */
async function openSite({ site, sandbox }) {
  const page = await open(site.origin.replace("127.0.0.1", "localhost"));
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => /status of 4\d\d/.test(message.text()) || complaints.push(message.text()));
  await page.addScriptTag({ url: `${sandbox.url}/stripe.js` });
  await page.evaluate(
    `(async (exports) => { ${wrapper}; window.stripe = await exports.loadStripe("pk_test_sandbox"); })({})`,
  );
  return { page, complaints };
}

function mount(page, clientSecret) {
  return page.evaluate((clientSecret) => {
    window.elements = window.stripe.elements({ clientSecret, appearance: { theme: "stripe" } });
    window.element = window.elements.create("payment", { layout: "tabs" });
    window.element.on("change", (event) => (window.change = event)).mount("#slot");
    return new Promise((resolve) => window.element.on("ready", resolve).on("loaderror", resolve));
  }, clientSecret);
}

async function openCardForm() {
  const bench = await startBench();
  const customer = await bench.shop.customer();
  const intent = await bench.v1.setupIntents.create({
    customer,
    usage: "off_session",
    allowed_payment_method_types: ["card"],
  });
  const { page, complaints } = await openSite(bench);
  expect(await mount(page, intent.client_secret)).toEqual({ elementType: "payment" });
  const frame = page.frameLocator('iframe[title="Secure payment input frame"]');
  async function save(number) {
    await frame.getByLabel("Card number").fill(number);
    return page.evaluate(() =>
      window.stripe.confirmSetup({
        elements: window.elements,
        redirect: "if_required",
        confirmParams: { return_url: location.href },
      }),
    );
  }
  return { ...bench, customer, intent, page, frame, save, complaints };
}

const answer = (page, name) => page.getByRole("dialog", { name: "3-D Secure" }).getByRole("button", { name }).click();
const confirmPayment = (page, ...given) => page.evaluate((given) => window.stripe.confirmCardPayment(...given), given);

test("a card is saved from the frame, after an incomplete number and a decline", async () => {
  const { v1, customer, page, frame, save, complaints, heard } = await openCardForm();
  expect(await save("4242")).toMatchObject({ error: { type: "validation_error", code: "incomplete_number" } });
  await expectPage(frame.getByRole("alert")).toHaveText("Your card number is incomplete.");
  await expectAccessible(page, { iframes: true });
  const overflow = () =>
    frame.locator("html").evaluate((root) => [root.scrollHeight - innerHeight, root.scrollWidth - innerWidth]);
  await expect.poll(overflow).toEqual([0, 0]);

  expect(await save("4000 0000 0000 9995")).toMatchObject({
    error: {
      type: "card_error",
      decline_code: "insufficient_funds",
      setup_intent: { status: "requires_payment_method" },
    },
  });
  await frame.getByLabel("Expiry").fill("03 / 61");
  const { setupIntent } = await save("4242 4242 4242 4242");
  expect([setupIntent.status, setupIntent.customer]).toEqual(["succeeded", undefined]);
  expect((await v1.paymentMethods.list({ customer })).data).toMatchObject([
    { id: setupIntent.payment_method, card: { last4: "4242", exp_month: 3, exp_year: 2061 } },
  ]);
  expect((await heard()).slice(-3)).toEqual([
    "setup_intent.setup_failed",
    "payment_method.attached",
    "setup_intent.succeeded",
  ]);
  expect(await page.evaluate(() => window.change)).toMatchObject({ complete: true, empty: false });
  expect(await page.evaluate(() => document.querySelector("iframe").contentDocument)).toBeNull();
  expect(complaints).toEqual([]);
});

test("a card that needs 3-D Secure is saved only once the check is completed", async () => {
  const { v1, customer, page, save } = await openCardForm();
  const failed = save("4000002500003155");
  await page.getByRole("dialog").waitFor();
  await expectAccessible(page);
  await answer(page, "Fail authentication");
  expect((await failed).error.code).toBe("setup_intent_authentication_failure");
  expect((await v1.paymentMethods.list({ customer })).data).toEqual([]);

  const passed = save("4000002500003155");
  await answer(page, "Complete authentication");
  expect((await passed).setupIntent.status).toBe("succeeded");
  expect((await v1.paymentMethods.list({ customer })).data).toHaveLength(1);
});

test("confirming a payment starts an incomplete subscription, and after a failed check needs the card again", async () => {
  const bench = await startBench();
  const { id, customer, latest_invoice } = await bench.shop.subscribe("pm_card_authenticationRequired", {
    expand: ["latest_invoice.confirmation_secret"],
  });
  const secret = latest_invoice.confirmation_secret.client_secret;
  const { page, complaints } = await openSite(bench);

  const failed = confirmPayment(page, secret);
  await answer(page, "Fail authentication");
  expect((await failed).error.code).toBe("payment_intent_authentication_failure");
  expect((await confirmPayment(page, secret)).error.code).toBe("payment_intent_unexpected_state");

  const [card] = (await bench.v1.paymentMethods.list({ customer })).data;
  const passed = confirmPayment(page, secret, { payment_method: card.id });
  await answer(page, "Complete authentication");
  expect((await passed).paymentIntent).toMatchObject({ status: "succeeded", amount: 1500 });
  expect((await bench.v1.subscriptions.retrieve(id)).status).toBe("active");

  expect((await confirmPayment(page, secret)).error.payment_intent.status).toBe("succeeded");
  expect((await bench.v1.charges.list()).data).toHaveLength(1);
  expect(complaints).toEqual([]);
});

test("a wrong client secret is a load error, and what is not simulated fails by name", async () => {
  const { page, intent } = await openCardForm();
  await page.evaluate(() => window.element.destroy());
  await expectPage(page.locator("iframe")).toHaveCount(0);
  expect((await mount(page, `${intent.id}_secret_wrong`)).error.message).toContain("No such setup_intent");
  await expect(page.evaluate(() => window.stripe.createToken())).rejects.toThrow(
    "does not simulate stripe.createToken()",
  );
  await expect(page.evaluate(() => window.elements.create("iban"))).rejects.toThrow(
    "does not simulate the iban Element",
  );
});

test("only the site may frame the card form or confirm an intent", async () => {
  const { v1, shop, sandbox, site } = await startBench();
  const { client_secret: clientSecret } = await v1.setupIntents.create({ customer: await shop.customer() });
  const card = { number: "4242424242424242", expiry: "12/60", cvc: "123" };
  const confirm = async (Origin, key = "pk_test_sandbox") =>
    (
      await fetch(`${sandbox.url}/elements/confirm`, {
        method: "POST",
        headers: { Origin },
        body: JSON.stringify({ key, clientSecret, card }),
      })
    ).status;
  expect([
    await confirm("https://example.com"),
    await confirm(site.origin, "pk_test_other"),
    await confirm(site.origin),
  ]).toEqual([403, 401, 200]);
  expect((await fetch(`${sandbox.url}/elements/card?siteOrigin=https://example.com`)).status).toBe(400);
});
