import { globSync, readFileSync } from "node:fs";
import { ACTION_ROWS } from "./authorisation/action-rows";
import { ADDRESS_ROWS } from "./authorisation/address-rows";
import { API_ROWS } from "./authorisation/api-rows";
import { builtActions } from "./authorisation/caller";
import { MEMBER_IMPORT_ROWS } from "./authorisation/member-import-rows";
import { ADMINS, EVERYONE } from "./authorisation/rules";
import { buildWorld } from "./authorisation/world";
import { expect, test } from "./fixtures";
import { eventsHandled } from "./steps";

const ROWS = [...ADDRESS_ROWS, ...API_ROWS, ...ACTION_ROWS, ...MEMBER_IMPORT_ROWS];

const METHODS = /\b(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/g;

test("every page, route, action and API operation has a row", async ({ request }) => {
  const inFiles = globSync("app/**/{page.tsx,route.ts}", { exclude: ["app/api/v1/[[]...path]/**"] }).flatMap((file) => {
    const path = file.replace(/^app|\/\(\w+\)|\/(page\.tsx|route\.ts)$/g, "") || "/";
    const exported = readFileSync(file, "utf8")
      .match(/^export .*/gm)
      .join();
    return (file.endsWith("page.tsx") ? ["GET"] : exported.match(METHODS)).map((method) => `${method} ${path}`);
  });
  const { paths } = await (await request.get("/api/v1/openapi.json")).json();
  const inApi = Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method.toUpperCase()} /api/v1${path}`),
  );
  const all = [...inFiles, ...inApi, ...builtActions().map(({ name }) => name)];
  expect([...new Set(ROWS.map(({ covers }) => covers.split("?")[0]))].sort()).toEqual(all.sort());
});

test("each lets in those whom its row names, and others neither see nor change what is not theirs", async ({
  site,
}) => {
  test.slow();
  const world = await buildWorld(site);
  async function settle() {
    await expect
      .poll(() => site.sql(`SELECT id FROM "Import" WHERE status = 'running'`), { intervals: [100], timeout: 60_000 })
      .toEqual([]);
    await eventsHandled(site);
  }
  for (const { covers, note = "", rule, target, call } of ROWS) {
    const label = `${covers} ${note}`;
    const prepare = async () => {
      const made = await target?.(world, site.sandbox);
      if (target) await settle();
      return made;
    };
    const answers = {};
    const callAs = async (name, made) => (answers[name] = await call(world[name], world, made));

    const made = await prepare();
    const before = await world.snapshot();
    const outsiders = EVERYONE.filter((name) => name !== "admin" || !rule.includes(name));
    const seen = (await Promise.all(outsiders.map((name) => callAs(name, made)))).map(({ text }) => text).join();
    expect
      .soft(
        world.secrets.filter((secret) => seen.includes(secret)),
        label,
      )
      .toEqual([]);
    expect.soft(await world.snapshot(), label).toEqual(before);

    const logged = await world.countActions();
    const insiders = rule.filter((name) => !outsiders.includes(name));
    for (const [index, name] of insiders.entries()) await callAs(name, index === 0 ? made : await prepare());
    if (!covers.startsWith("GET")) await settle();
    if (rule === ADMINS && covers.endsWith("Action"))
      expect.soft(await world.countActions(), `${label} is in the audit log`).toBeGreaterThan(logged);

    expect
      .soft(
        [...outsiders, ...insiders].filter((name) => !answers[name].refused),
        label,
      )
      .toEqual(rule);
  }
  await Promise.all([...EVERYONE, "author", "buyer"].map((name) => world[name].dispose()));
});
