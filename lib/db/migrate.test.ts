import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runSql } from "@/test/environment";
import { freshSite, newDatabase } from "@/test/site";
import { claimDatabase } from "../site/site";
import { migrate } from "./migrate";

freshSite({ withWorker: false });

test("servers that start together apply each migration once", async () => {
  const url = await newDatabase();
  const applied = await Promise.all([1, 2, 3].map(() => migrate(url)));
  expect(applied.filter((names) => names.length > 0)).toHaveLength(1);
  expect(await runSql(url, 'SELECT id FROM "User"')).toEqual([]);
});

test("courses and transactions of the first schema come through whole", async () => {
  const url = await newDatabase();
  const first = "20261220000000_init";
  await runSql(url, readFileSync(`prisma/migrations/${first}/migration.sql`, "utf8"));
  await runSql(
    url,
    `CREATE TABLE _prisma_migrations (id text, checksum text, migration_name text, finished_at timestamptz, applied_steps_count int);
     INSERT INTO _prisma_migrations VALUES ('1', '', '${first}', now(), 1);
     INSERT INTO "User" (id, email, name, role, "passwordHash") VALUES ('a', 'a', '', 'admin', ''), ('i', 'i', '', 'instructor', '');
     INSERT INTO "Course" VALUES ('c', 'course', 'Course', '', 0);
     INSERT INTO "Lesson" VALUES ('1', 'c', 'free', '', '', 'One', 1, 0, false), ('2', 'c', 'paid', '', '', 'Two', 1, 1, true);
     INSERT INTO "Transaction" (id, "stripeId", "stripePaymentId", "userId", kind, status, amount, currency, description, "cardBrand", "cardLast4", "occurredAt")
       VALUES ('t', 'pi', 'pi', 'a', 'payment', 'succeeded', 1, 'usd', '', 'visa', '4242', now())`,
  );
  await migrate(url);
  const lessons = `SELECT body, needs, "authorId", c.published AND l.published AS shown FROM "Lesson" l
    JOIN "Section" s ON s.id = "sectionId" JOIN "Course" c ON c.id = s."courseId" ORDER BY l.id`;
  expect(await runSql(url, lessons)).toEqual([
    { body: "One", needs: "nothing", authorId: "i", shown: true },
    { body: "Two", needs: "plan", authorId: "i", shown: true },
  ]);
  expect(await runSql(url, 'SELECT method, brand, last4 FROM "Transaction"')).toEqual([
    { method: "card", brand: "visa", last4: "4242" },
  ]);
});

test("a database from a newer release is refused", async () => {
  // Of its own: the shared one keeps its history from test to test.
  const url = await newDatabase("migrated");
  await runSql(
    url,
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('1', '', '29990101000000_later', now())`,
  );
  await expect(migrate(url)).rejects.toThrow("29990101000000_later, from a newer Bursar");
});

test("case 28: a database stays with the Stripe mode that it was first used with", async () => {
  await claimDatabase("sandbox");
  await expect(claimDatabase("live")).rejects.toThrow(/used with the sandbox.*live keys.*DATA_DIR or DATABASE_URL/);
});
