import { createWriteStream } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { appliedMigrations } from "../db/migrate";
import { withConnection } from "../db/with-connection";

export type Table = { name: string; columns: string[]; rows: number };
export type WaitingJob = { name: string; data: object; singletonKey: string | null };

/** All that a dump holds besides its tables' files. The queue's own tables belong to pg-boss, so only the work in them is kept. */
export type Dump = { migrations: string[]; tables: Table[]; jobs: WaitingJob[] };

export const fileOf = (folder: string, { name }: Pick<Table, "name">): string =>
  path.join(folder, `${encodeURIComponent(name)}.copy.gz`);

export function copyTarget({ name, columns }: Omit<Table, "rows">): string {
  return `${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join(", ")})`;
}

const TABLES = `
  SELECT table_name::text AS name, array_agg(column_name::text ORDER BY ordinal_position) AS columns
  FROM information_schema.columns JOIN pg_tables ON (schemaname, tablename) = (table_schema, table_name)
  WHERE table_schema = current_schema() AND table_name <> '_prisma_migrations' GROUP BY 1 ORDER BY 1`;

const WAITING = `SELECT name, data, singleton_key AS "singletonKey" FROM pgboss.job WHERE state <> 'completed' AND name NOT LIKE '\\_\\_%' ORDER BY created_on`;

/** Writes each table to a file, as all were at one instant, while the site goes on. The embedded PostgreSQL has no `pg_dump`. */
export function dumpDatabase(databaseUrl: string, folder: string): Promise<Dump> {
  return withConnection(databaseUrl, async (client) => {
    await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL DateStyle = ISO");
    const [migrations, tables] = [await appliedMigrations(client), [] as Table[]];
    if (migrations.length === 0)
      throw new Error("This database is empty. Are DATA_DIR and DATABASE_URL those of the site?");
    for (const table of (await client.query<Omit<Table, "rows">>(TABLES)).rows) {
      const copy = client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`));
      await pipeline(copy, createGzip(), createWriteStream(fileOf(folder, table)));
      tables.push({ ...table, rows: copy.rowCount });
    }
    return { migrations, tables, jobs: (await client.query<WaitingJob>(WAITING)).rows };
  });
}
