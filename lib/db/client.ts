import { hash } from "node:crypto";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { settings } from "../config/settings";
import { log } from "../log";
import { perProcess } from "../per-process";
import { PrismaClient, type Prisma } from "./generated/client";

export type Tx = Prisma.TransactionClient;

function openPool(): pg.Pool {
  return new pg.Pool({
    connectionString: settings().databaseUrl,
    max: 10,
    connectionTimeoutMillis: 10_000,
    // Prisma's adapter reads and writes times as if the session were in UTC.
    options: "-c TimeZone=UTC",
  }).on("error", (error) => log.warn({ err: error }, "An idle database connection was lost"));
}

// A list makes a new statement for each of its lengths, and a connection keeps every statement that has a name.
const MOST_PREPARED_VALUES = 64;

/** A named statement is parsed once a connection, which for most of ours costs more than running it. */
function statementName({ sql, args }: { sql: string; args: unknown[] }): string {
  return args.length > 0 && args.length <= MOST_PREPARED_VALUES ? hash("sha1", sql) : "";
}

function openClient(connections: pg.Pool): PrismaClient {
  const adapter = new PrismaPg(connections, { statementNameGenerator: statementName });
  // Any other format captures a stack for each query, in case it fails.
  return new PrismaClient({ adapter, errorFormat: "minimal" });
}

export const pool = perProcess("pool", openPool, (open) => open.end());
export const db = perProcess("db", () => openClient(pool()));

const lockPool = perProcess("lockPool", openPool, (open) => open.end());

/** For `withLock` alone. Its transactions wait on Stripe, and must not take the connections that pages need. */
export const lockDb = perProcess("lockDb", () => openClient(lockPool()));
