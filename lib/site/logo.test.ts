import sharp from "sharp";
import { expect, test } from "vitest";
import { theAdmin } from "@/test/builders";
import { freshSite } from "@/test/site";
import { saveLogo } from "./logo";
import { loadLogo } from "./pictures";

freshSite({ withWorker: false });

const save = async (text) => saveLogo(await theAdmin(), async () => Buffer.from(text));
const svg = (size) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${size * 2}" height="${size}"><script>alert(1)</script><rect width="9" height="9"/></svg>`;

test("an SVG becomes a PNG, and what is no picture or a vast one leaves the logo as it was", async () => {
  await save(svg(16));
  const logo = await loadLogo();
  expect(await sharp(logo).metadata()).toMatchObject({ format: "png", width: 512, height: 256 });
  for (const text of ["", "<html>", svg(20_000)])
    await expect(save(text)).rejects.toMatchObject({ code: "wrong_type" });
  expect(await loadLogo()).toEqual(logo);
});
