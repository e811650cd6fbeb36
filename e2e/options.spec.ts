import { readFileSync } from "node:fs";
import { newBucket } from "../test/bucket";
import { linkIn } from "../test/sandbox-controls";
import { expect, test as base } from "./fixtures";
import { inspect } from "./inspect-page";
import { startProvider } from "./provider";
import { newInstance } from "./run-bursar";
import {
  ADMIN,
  eventsHandled,
  fill,
  follow,
  mailAbout,
  main,
  PASSWORD,
  pay,
  press,
  signIn,
  turnOnTwoStep,
} from "./steps";

const METRICS_TOKEN = crypto.randomUUID();

/** One site with everything that an operator can turn on. */
const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const site = await newInstance();
      const [provider, bucket] = [await startProvider(site.url), await newBucket()];
      const run = await site.start({
        ...provider.settings,
        ...bucket.settings,
        METRICS_TOKEN,
        REQUIRE_ADMIN_TOTP: "true",
        LOG_LEVEL: "info",
        TRUSTED_PROXIES: "1",
      });
      await use({ ...site, run, provider, bucket });
      await site.remove();
      provider.close();
      bucket.close();
    },
    { scope: "worker", timeout: 300_000 },
  ],
});

async function throughSchool(page, login) {
  await press(page, "Continue with School");
  await page.getByLabel("Login").fill(login);
  await page.keyboard.press("Enter");
}

test("a visitor picks a plan, signs up through a provider and pays; an unverified email gets nobody in", async ({
  page,
  device,
  site,
  sandbox,
}) => {
  await page.goto("/pricing");
  await press(page, "Choose Plus");
  await expect(page).toHaveURL(/sign-up/);
  await inspect(page, "sign-up-provider");
  await throughSchool(page, "pupil");
  await press(page, "Continue to Checkout");
  await pay(page);
  await expect(page.getByRole("heading", { name: "Welcome to Plus" })).toBeVisible();
  await page.goto("/account/profile");
  await expect(main(page)).toContainText("A Pupil · pupil@school.example");
  await inspect(page, "profile-no-password");
  await press(page, "Mail me a link to choose one");
  await page.goto(linkIn(await mailAbout(sandbox, { email: "pupil@school.example" }, "Reset")));
  await fill(page, { "New password": PASSWORD });
  await press(page, "Save and sign in");
  await expect(main(page)).toContainText("Plus");

  const stranger = await device();
  await stranger.goto("/sign-in");
  await throughSchool(stranger, "unverified");
  await expect(main(stranger).getByRole("alert")).toContainText("did not confirm your email");
  expect(await site.sql(`SELECT email FROM "User" WHERE email LIKE '%@school.example'`)).toHaveLength(1);
});

test("an admin has to turn on two-step sign-in, and then needs the code through the provider too", async ({
  page,
  device,
  site,
}) => {
  await site.sql(`UPDATE "User" SET email = 'head@school.example' WHERE email = '${ADMIN.email}'`);
  await signIn(page, { ...ADMIN, email: "head@school.example" });
  await follow(page, "Admin");
  await expect(main(page)).toContainText("requires it of admins");
  const [code] = await turnOnTwoStep(page, ADMIN);

  const other = await device();
  await other.goto("/admin");
  await throughSchool(other, "head");
  await fill(other, { Code: code });
  await press(other, "Sign in");
  await expect(other.getByRole("heading", { name: "Dashboard" })).toBeVisible();
});

test("a video plays from the bucket, and goes on where it was when its link fails", async ({ page, site }) => {
  await signIn(page, { ...ADMIN, email: "instructor@example.com" });
  const [{ id }] = await site.sql(`SELECT id FROM "Lesson" WHERE slug = 'select-and-where'`);
  for (const [kind, name] of [
    ["video", "lesson.webm"],
    ["captions", "captions.srt"],
  ])
    await page.request.put(`/api/media?${new URLSearchParams({ kind, name, target: id })}`, {
      data: readFileSync(`test/files/${name}`),
    });
  expect(await site.bucket.keys()).toHaveLength(2);

  const links = [];
  page.on("response", (response) => response.url().includes("X-Amz-Signature") && links.push(response.url()));
  await page.goto("/courses/sql/select-and-where");
  const video = page.locator("video");
  await expect(video).toHaveJSProperty("duration", 14);
  const before = links.length;
  await video.evaluate((player) => Object.assign(player, { currentTime: 6 }).dispatchEvent(new Event("error")));
  await expect.poll(() => links.length).toBeGreaterThan(before);
  await expect(video).toHaveJSProperty("duration", 14);
  await expect(video).toHaveJSProperty("currentTime", 6);
});

test("the log names each request and event and holds no secret, and the metrics count the worker's calls", async ({
  page,
  site,
}) => {
  const answer = await page.request.get("/reset-password?token=a-secret-token");
  await site.sandbox.dashboard.products.create({ name: "Another business" });
  await eventsHandled(site);
  const [{ id }] = (await site.sandbox.dashboard.events.list({ limit: 1 })).data;
  const lines = () => site.run.output.match(/^\{.*\}$/gm).map((line) => JSON.parse(line));
  await expect
    .poll(lines)
    .toEqual(
      expect.arrayContaining([
        expect.objectContaining({ requestId: answer.headers()["x-request-id"], path: "/reset-password", status: 200 }),
        expect.objectContaining({ requestId: expect.any(String), eventIds: [id] }),
        expect.objectContaining({ jobId: expect.any(String), eventIds: [id] }),
      ]),
    );
  await page.request.post("/api/v1/tokens", { data: { email: "nobody@example.com", password: PASSWORD } });
  await expect
    .poll(lines)
    .toContainEqual(expect.objectContaining({ msg: "A password was refused", requestId: expect.any(String) }));

  const scrape = (headers) => page.request.get("/api/metrics", { headers });
  expect((await scrape({})).status()).toBe(401);
  await expect
    .poll(async () => (await scrape({ authorization: `Bearer ${METRICS_TOKEN}` })).text())
    .toMatch(/stripe_calls_total\{outcome="ok"\} [1-9]/);
  for (const secret of [
    "a-secret-token",
    PASSWORD,
    METRICS_TOKEN,
    "sk_test_",
    site.provider.settings.OIDC_CLIENT_SECRET,
  ])
    expect(JSON.stringify(lines())).not.toContain(secret);
});

test("behind a proxy that ends TLS, an action's redirect causes no error", async ({ device, site }) => {
  const page = await device({ extraHTTPHeaders: { "x-forwarded-proto": "https" } });
  await signIn(page, { ...ADMIN, email: "learner@example.com" });
  expect(site.run.output).not.toContain('"level":"error"');
});

test("a provider that is down is named, and the password form stays", async ({ page, site }) => {
  site.provider.close();
  await page.goto("/sign-in");
  await press(page, "Continue with School");
  await expect(main(page).getByRole("alert")).toContainText("School is not answering");
  await expect(page.getByLabel("Password")).toBeVisible();
});
