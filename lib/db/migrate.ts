import { createHash, randomUUID } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import type pg from "pg";
import { BursarError } from "../bursar-error";
import { withConnection } from "./with-connection";

// Not by this file's own place, which in Next's bundle is another.
const MIGRATIONS = path.join(/* turbopackIgnore: true */ process.env.BURSAR_ROOT ?? "", "prisma/migrations");

// Prisma's own table, so that `prisma migrate` and this runner agree on what has been applied.
const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
    migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0
  )`;

type Queryable = Pick<pg.Pool, "query">;

/** Oldest first, as in the next two. */
export async function knownMigrations(): Promise<string[]> {
  return (await readdir(/* turbopackIgnore: true */ MIGRATIONS)).filter((name) => /^\d+_/.test(name)).sort();
}

export async function appliedMigrations(client: Queryable): Promise<string[]> {
  const [history] = (await client.query("SELECT to_regclass('_prisma_migrations') AS name")).rows;
  if (!history.name) return [];
  const { rows } = await client.query<{ name: string }>(
    "SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL",
  );
  return rows.map(({ name }) => name).sort();
}

export async function missingMigrations(client: Queryable): Promise<string[]> {
  const [applied, known] = [await appliedMigrations(client), await knownMigrations()];
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new BursarError(
      "misconfigured",
      `The database has migration ${unknown}, from a newer Bursar. Upgrade first.`,
    );
  }

  return known.filter((name) => !applied.includes(name));
}

async function applyMissing(client: pg.Client, last: string | undefined): Promise<string[]> {
  await client.query("SELECT pg_advisory_lock(hashtextextended('migrate', 0))");
  await client.query(CREATE_HISTORY);
  const missing = (await missingMigrations(client)).filter((name) => !last || name <= last);
  for (const name of missing) {
    const sql = await readFile(path.join(/* turbopackIgnore: true */ MIGRATIONS, name, "migration.sql"), "utf8");
    await client.query("BEGIN");
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), createHash("sha256").update(sql).digest("hex"), name],
    );
    await client.query("COMMIT");
  }
  return missing;
}

/**
 * Applies the missing migrations up to `last`, each wholly or not at all, and returns their names. It uses `pg` because Prisma's
 * migration engine is a separate download, which a closed network refuses.
 */
export function migrate(databaseUrl: string, last?: string): Promise<string[]> {
  return withConnection(databaseUrl, (client) => applyMissing(client, last));
}
