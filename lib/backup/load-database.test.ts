import { mkdtempSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { aSubscriber, booksOf, isPremium, signUpAs } from "@/test/builders";
import { aCourse, checkOut } from "@/test/course-builders";
import { runSql } from "@/test/environment";
import { freshSite, newDatabase, passDays, resumeWorker, sandbox, settle, stopWorker, useSettings } from "@/test/site";
import { settings } from "../config/settings";
import { db } from "../db/client";
import { knownMigrations, migrate } from "../db/migrate";
import { installQueues } from "../jobs/queue";
import { dumpDatabase, fileOf } from "./dump-database";
import { loadDatabase, requireRoomFor } from "./load-database";

freshSite();

const newFolder = () => mkdtempSync(path.join(process.env.DATA_DIR, "dump-"));

/** As a host gives it: its owner is no superuser. */
async function hostedDatabase() {
  const url = new URL(await newDatabase());
  const name = url.pathname.slice(1);
  await runSql(url.href, `CREATE ROLE ${name} LOGIN PASSWORD 'test'; ALTER DATABASE ${name} OWNER TO ${name}`);
  return Object.assign(url, { username: name }).href;
}

const contents = (url, { tables }) =>
  runSql(
    url,
    tables.map(({ name }) => `SELECT '${name}', t::text FROM "${name}" t`).join(" UNION ALL ") + " ORDER BY 1, 2",
  );

test("every row comes through to a hosted database, where the site goes on with its renewals and its unsent mail", async () => {
  const learner = await aSubscriber();
  await checkOut(learner, await aCourse({ title: "Back\\slash “é” 日本" }));
  await stopWorker();
  const newcomer = await signUpAs();
  await sandbox.delivered();
  await useSettings({});
  const [from, to, folder] = [settings().databaseUrl, await hostedDatabase(), newFolder()];
  const dump = await dumpDatabase(from, folder);
  await expect(requireRoomFor(from, dump)).rejects.toThrow("has accounts");
  await requireRoomFor(to, dump);

  await useSettings({ DATABASE_URL: to });
  await loadDatabase(to, folder, dump);
  expect(await contents(to, dump)).toEqual(await contents(from, dump));
  await expect(db().transaction.deleteMany()).rejects.toThrow();
  await resumeWorker();
  await settle();
  await passDays(32);
  await sandbox.dashboard.subscriptions.cancel(learner.subscriptionId);
  await settle();
  expect([(await booksOf(learner)).length, await isPremium(learner)]).toEqual([3, false]);
  expect(await sandbox.mailTo(newcomer.email)).toHaveLength(1);
});

test("a backup of the first schema is migrated, a damaged one loads nothing, and a newer one is refused", async () => {
  await stopWorker();
  const [from, to, folder] = [await newDatabase(), await newDatabase(), newFolder()];
  await useSettings({ DATABASE_URL: from });
  await migrate(from, (await knownMigrations())[0]);
  await installQueues();
  await runSql(
    from,
    `INSERT INTO "User" (id, email, name, role, "passwordHash") VALUES ('i', 'i', '', 'instructor', ''); INSERT INTO "Course" VALUES ('c', 'course', 'Course', '', 0)`,
  );
  const dump = await dumpDatabase(from, folder);
  await expect(requireRoomFor(to, { migrations: ["29990101000000_later"] })).rejects.toThrow("newer Bursar");

  await useSettings({ DATABASE_URL: to });
  const damaged = newFolder();
  await dumpDatabase(from, damaged);
  writeFileSync(fileOf(damaged, { name: "User" }), gzipSync(""));
  await expect(loadDatabase(to, damaged, dump)).rejects.toThrow("has 0 of its 1 rows");
  expect(await runSql(to, 'SELECT id FROM "Course"')).toEqual([]);
  await loadDatabase(to, folder, dump);
  expect(await db().course.findMany()).toMatchObject([{ id: "c", authorId: "i" }]);
});
