import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { parse } from "yaml";
import { startPostgres } from "../cli/services/postgres";
import manifest from "../package.json" with { type: "json" };
import { httpClient } from "../test/http-client";
import { newInstance, OPERATORS_SHELL } from "./run-bursar";
import { eventsHandled, mailAbout } from "./steps";

// All but the tarball take the last commit, as their users would.
test.describe.configure({ timeout: 900_000 });

let folder;
test.beforeEach(() => void (folder = mkdtempSync(path.join(tmpdir(), "bursar-install-"))));
test.afterEach(() => rmSync(folder, { recursive: true, force: true }));

const shell = (line, cwd = folder, env = {}) =>
  execFileSync("sh", ["-c", line], { cwd, env: { ...OPERATORS_SHELL, ...env }, encoding: "utf8", stdio: "pipe" });

const SOURCES = {
  "the tarball": () => `./${shell(`npm pack --silent "${process.cwd()}"`).trim()}`,
  "the git URL": () => `git+file://${process.cwd()}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`${name} installs into an empty folder, where \`npx bursar start\` runs the main path`, () => {
    shell(`npm install --no-audit --no-fund "${source()}"`);
    expect([shell("npx bursar --version").trim(), shell("npx bursar --help")]).toEqual([
      manifest.version,
      expect.stringContaining("doctor"),
    ]);
    for (const [line, cause] of [
      ["npx bursar strat", "Did you mean start"],
      ["PORT=x npx bursar start", "PORT must be"],
    ])
      expect(() => shell(line)).toThrow(cause);

    const env = { ...process.env, BURSAR_INSTALLED_IN: folder };
    const journey = spawnSync("playwright", ["test", "main-path", `--output=${folder}/results`], {
      env,
      encoding: "utf8",
    });
    expect(journey.stdout).toContain("1 passed");
    expect(existsSync(path.join(folder, ".data/postgres"))).toBe(true);
  });
}

/** Runs a web server and a worker by these commands, on an external PostgreSQL, through a purchase and a stop. */
async function runApart(cwd, { release, web, worker, healthCheck }) {
  mkdirSync(path.join(folder, "host"));
  const postgres = await startPostgres(path.join(folder, "host"), "test");
  const site = await newInstance(
    { DATABASE_URL: postgres.url, AUTH_SECRET: crypto.randomUUID() },
    { cwd, bursar: ["sh", "-c"] },
  );
  try {
    if (release) expect(site.command([release])).toMatchObject({ status: 0 });
    const runs = [await site.start({}, [`exec ${web}`]), await site.start({}, [`exec ${worker}`])];
    for (const { output } of runs) expect(output).not.toMatch(/Installing|Generating|Building/);
    const { api, register } = httpClient(site.url);
    const [learner, { body }] = [await register(), await api("GET /plans")];
    await site.sandbox.pay(
      (await api("POST /checkout-sessions", { ...learner, body: { priceId: body.data[0].prices[0].id } })).body.id,
    );
    await eventsHandled(site);
    await mailAbout(site.sandbox, learner, "You are subscribed");

    const isHealthy = () =>
      spawnSync(healthCheck[0], healthCheck.slice(1), { env: { ...OPERATORS_SHELL, PORT: new URL(site.url).port } })
        .status === 0;
    if (healthCheck) expect(isHealthy()).toBe(true);
    for (const { child, closed } of runs.reverse()) expect((child.kill("SIGTERM"), await closed)).toEqual([0, null]);
    if (healthCheck) expect(isHealthy()).toBe(false);
  } finally {
    await site.remove();
    await postgres.stop();
  }
}

test("the commands of the Dockerfile and the compose file build and run the site", async () => {
  const app = path.join(folder, "app");
  shell(`git clone --quiet "${process.cwd()}" app`);
  const dockerfile = readFileSync("Dockerfile", "utf8").split("WORKDIR")[1];
  for (const [, line] of dockerfile.matchAll(/^RUN (.*)/gm)) shell(line, app);
  const entry = JSON.parse(/^ENTRYPOINT (.*)/m.exec(dockerfile)[1]);
  const { web, worker } = parse(readFileSync("compose.yaml", "utf8"), { merge: true }).services;
  await runApart(app, {
    web: [...entry, ...web.command].join(" "),
    worker: [...entry, ...worker.command].join(" "),
    healthCheck: web.healthcheck.test.slice(1).map((part) => part.replaceAll("$$", "$")),
  });
});

test("the Procfile's commands run a build that was made in another folder, and pruned", async () => {
  const [build, app] = ["build", "app"].map((name) => path.join(folder, name));
  shell(`git clone --quiet "${process.cwd()}" build`);
  shell("npm ci --no-audit --no-fund && npm run heroku-postbuild && npm prune --omit=dev --no-audit --no-fund", build);
  renameSync(build, app);
  await runApart(app, parse(readFileSync("Procfile", "utf8")));
});
