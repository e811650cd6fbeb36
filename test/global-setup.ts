import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { startPostgres } from "../cli/services/postgres";
import { updateDatabase } from "../cli/services/with-database";
import { closeResources } from "../lib/per-process";
import { runSql, settingsFor, withDatabaseName } from "./environment";

// Nothing here has to outlive a crash.
const TUNING = ["fsync=off", "synchronous_commit=off", "full_page_writes=off", "max_connections=200"];

/** One PostgreSQL for the run, with a migrated template that each of Vitest's workers copies. */
export default async function setup(project) {
  const folder = mkdtempSync(path.join(tmpdir(), "bursar-test-"));
  const postgres = await startPostgres(folder, "test", TUNING);
  await runSql(postgres.url, "SET scram_iterations = 1; ALTER ROLE postgres PASSWORD 'test'");
  await runSql(postgres.url, "CREATE DATABASE migrated");

  const before = process.env;
  const databaseUrl = withDatabaseName(postgres.url, "migrated");
  process.env = { ...before, ...settingsFor({ databaseUrl, sandbox: { url: "", smtpUrl: "smtp://127.0.0.1" } }) };
  await updateDatabase(databaseUrl);
  await closeResources();
  // Workers inherit it, and keep their uploads there.
  process.env = Object.assign(before, { DATA_DIR: folder });

  project.provide("postgresUrl", postgres.url);
  return async () => {
    await postgres.stop();
    rmSync(folder, { recursive: true, force: true });
  };
}
