import { readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { startPostgres } from "../cli/services/postgres";
import { httpClient } from "../test/http-client";
import { newInstance } from "./run-bursar";
import { ADMIN, eventsHandled, passDays } from "./steps";

test("a backup of a running site is restored into a new folder, and into an external PostgreSQL", async () => {
  test.slow();
  const [old, restored, host] = [await newInstance(), await newInstance(), await newInstance()];
  const postgres = await startPostgres(host.folder, "test");
  const moved = await newInstance({ DATABASE_URL: postgres.url });
  try {
    await old.start();
    const client = httpClient(old.url);
    const [{ token }, cookie] = [await client.register(), await client.signIn(ADMIN)];
    const [{ prices }] = (await client.api("GET /plans")).body.data;
    await old.sandbox.pay(
      (await client.api("POST /checkout-sessions", { token, body: { priceId: prices[0].id } })).body.id,
    );
    await eventsHandled(old);
    const [[lesson], body] = [
      await old.sql(`SELECT id FROM "Lesson" WHERE slug = 'joins'`),
      readFileSync("test/files/lesson.webm"),
    ];
    const video = await (
      await fetch(`${old.url}/api/media?kind=video&name=a&target=${lesson.id}`, {
        method: "PUT",
        headers: { cookie },
        body,
      })
    ).json();

    writeFileSync(path.join(old.folder, "media/left by hand (1).txt"), "");
    const [file, cut] = [path.join(host.folder, "site.tar"), path.join(host.folder, "cut.tar")];
    expect(old.command(["backup", file])).toMatchObject({ status: 0, stdout: expect.stringContaining("2 uploads") });
    expect(statSync(file).mode & 0o077).toBe(0);
    writeFileSync(cut, readFileSync(file).subarray(0, -4000));
    const refusal = (cause) => ({ status: 1, stderr: expect.stringContaining(cause) });
    expect(old.command(["backup", file])).toMatchObject(refusal("exists already"));
    expect(old.command(["restore", file])).toMatchObject(refusal("Stop it first"));
    for (const wrong of [cut, "README.md"])
      expect(restored.command(["restore", wrong])).toMatchObject(refusal("not a backup"));
    await old.remove();

    for (const site of [restored, moved]) {
      expect(site.command(["restore", file])).toMatchObject({ status: 0 });
      expect(site.command(["restore", file])).toMatchObject(refusal("has accounts"));
      expect((await site.start()).output).not.toContain("Loading demo data");
      const { api, page, signIn } = httpClient(site.url);
      await page("/admin", await signIn(ADMIN));
      const served = await fetch(`${site.url}/api/media/${video.id}`, {
        headers: { authorization: `Bearer ${token}` },
      });
      expect(Buffer.from(await served.arrayBuffer()).equals(body)).toBe(true);
      await passDays(site, 32);
      expect((await api("GET /transactions", { token })).body.data).toHaveLength(2);
      expect(site.command(["reconcile", "--dry-run"]).stdout).toContain("0 differences");
      expect(site.command(["doctor"])).toMatchObject({ status: 0, stdout: expect.stringContaining("0 faults") });
      await site.remove();
    }
  } finally {
    await Promise.all([old, restored, moved].map((site) => site.remove()));
    await postgres.stop();
    await host.remove();
  }
});
