import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { appliedMigrations, knownMigrations, migrate } from "../db/migrate";
import { withConnection } from "../db/with-connection";
import { installQueues, requeueJob } from "../jobs/queue";
import { copyTarget, fileOf, type Dump } from "./dump-database";

const FOREIGN_KEYS = `
  SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
  FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`;

const SEQUENCES = `
  SELECT format('SELECT setval(%L, max(%I)) FROM %I', pg_get_serial_sequence(quote_ident(table_name), column_name), column_name, table_name) AS reset
  FROM information_schema.columns WHERE table_schema = current_schema() AND column_default LIKE 'nextval%'`;

/** Throws unless the database can take the dump without losing anything of its own. */
export async function requireRoomFor(databaseUrl: string, { migrations }: Dump): Promise<void> {
  const known = await knownMigrations();
  if (!migrations.every((name) => known.includes(name)))
    throw new Error("This backup is from a newer Bursar. Upgrade first.");
  await withConnection(databaseUrl, async (client) => {
    const applied = await appliedMigrations(client);
    const inUse = applied.length > 0 && (await client.query('SELECT FROM "User" LIMIT 1')).rowCount;
    if (!inUse && applied.length <= migrations.length) return;
    const cause = inUse ? "has accounts, and a restore replaces nothing" : "is of a later version than the backup";
    throw new Error(`The database ${cause}. Set DATA_DIR or DATABASE_URL to a new, empty place.`);
  });
}

/**
 * Loads all of a dump or none, into the schema that it was made from, and then migrates. It needs no superuser: as
 * `pg_restore` does, it adds the foreign keys last, which also checks them.
 */
export async function loadDatabase(
  databaseUrl: string,
  folder: string,
  { migrations, tables, jobs }: Dump,
): Promise<void> {
  await migrate(databaseUrl, migrations.at(-1));
  await installQueues();
  await withConnection(databaseUrl, async (client) => {
    await client.query("BEGIN");
    const keys = (await client.query<{ drop: string; add: string }>(FOREIGN_KEYS)).rows;
    for (const { drop } of keys) await client.query(drop);
    for (const table of tables) {
      const name = pg.escapeIdentifier(table.name);
      // The triggers would add to the dashboard's sums, which are in the dump already.
      await client.query(`ALTER TABLE ${name} DISABLE TRIGGER USER; TRUNCATE ${name}`);
      const copy = client.query(copyFrom(`COPY ${copyTarget(table)} FROM STDIN`));
      await pipeline(createReadStream(fileOf(folder, table)), createGunzip(), copy);
      if (copy.rowCount !== table.rows)
        throw new Error(`The backup is damaged: ${name} has ${copy.rowCount} of its ${table.rows} rows.`);
      await client.query(`ALTER TABLE ${name} ENABLE TRIGGER USER; ANALYZE ${name}`);
    }
    for (const { add } of keys) await client.query(add);
    for (const { reset } of (await client.query<{ reset: string }>(SEQUENCES)).rows) await client.query(reset);
    for (const job of jobs) await requeueJob(client, job);
    await client.query("COMMIT");
  });
  await migrate(databaseUrl);
}
