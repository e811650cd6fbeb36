import { expect, test } from "./fixtures";
import { inspect } from "./inspect-page";
import { fill, follow, main, press, region } from "./steps";

const meta = (page, name) => page.locator(`meta[property="${name}"], meta[name="${name}"]`).getAttribute("content");

test("an admin gives the site its logo, colour, first words and terms", async ({ admin, page, site }) => {
  await admin.goto("/admin/appearance");
  await admin.getByLabel("Upload a logo").setInputFiles("test/files/captions.srt");
  await expect(region(admin, "Logo").getByRole("alert")).toContainText("not a PNG");
  await admin.getByLabel("Upload a logo").setInputFiles("test/files/cover.jpg");
  await expect(admin.getByAltText("The logo")).toBeVisible();
  const usual = { "Accent colour": "#11634a", Heading: await admin.getByLabel("Heading").inputValue() };
  await fill(admin, { "Accent colour": "#ff7a00", Heading: "Bake <b>real</b> bread" });
  await press(admin, "Save appearance");
  await expect(main(admin)).toContainText("The appearance is saved");
  await inspect(admin, "admin-appearance");

  expect((await page.request.get("/terms")).status()).toBe(404);
  await follow(admin, "Legal");
  for (const title of ["Terms of service", "Privacy policy"]) {
    await region(admin, title).getByLabel("Text").fill("## Refunds\n\nWithin 14 days. <script>alert(1)</script>");
    await press(admin, `Save ${title.toLowerCase()}`);
    await expect(region(admin, title).getByRole("status")).toHaveText("Saved");
  }
  await inspect(admin, "admin-legal");

  await page.goto("/");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Bake <b>real</b> bread");
  await expect(page.getByRole("banner").locator("img")).not.toHaveJSProperty("naturalWidth", 0);
  await expect(page.getByRole("link", { name: "Browse courses" })).toHaveCSS(
    "background-color",
    /^rgb\(1\d\d, \d\d, \d+\)$/,
  );
  expect(await (await page.request.get("/mark.svg")).text()).toMatch(/<rect [^>]*fill="#(?!11634a)/);
  await inspect(page, "home-branded");
  await follow(page, "Sign up");
  await expect(main(page)).toContainText("you accept our terms of service and privacy policy");
  await follow(page, "Terms of service");
  await expect(main(page)).toContainText("Within 14 days. <script>");
  await inspect(page, "terms");
  expect(await (await page.request.get("/sitemap.xml")).text()).toContain(`${site.url}/privacy`);

  await admin.goto("/admin/appearance");
  await fill(admin, usual);
  await press(admin, "Save appearance");
  await expect(main(admin)).toContainText("The appearance is saved");
  await press(admin, "Remove logo");
  await expect(admin.getByAltText("The logo")).toBeHidden();
});

test("public pages have previews, and the sitemap names only what a visitor can read", async ({ page, site }) => {
  await page.goto("/courses/sql/select-and-where?utm_source=feed");
  expect([await meta(page, "og:title"), await meta(page, "og:url"), await meta(page, "twitter:card")]).toEqual([
    await page.getByRole("heading", { level: 1 }).innerText(),
    `${site.url}/courses/sql/select-and-where`,
    "summary_large_image",
  ]);
  expect((await page.request.get(await meta(page, "og:image"))).headers()["content-type"]).toBe("image/png");
  const sitemap = await (await page.request.get("/sitemap.xml")).text();
  expect(sitemap).toContain(`<loc>${site.url}/courses/sql/select-and-where</loc>`);
  expect(sitemap).not.toMatch(/sql\/joins|\/admin/);
  expect(await (await page.request.get("/robots.txt")).text()).toMatch(/Disallow: \/admin.*Sitemap: http/s);
});
