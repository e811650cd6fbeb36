import pg from "pg";
import { BursarError } from "../bursar-error";

/** Runs `work` on a connection of its own, outside Prisma. A transaction that it leaves open is rolled back. */
export async function withConnection<T>(databaseUrl: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = new pg.Client({ connectionString: databaseUrl, connectionTimeoutMillis: 10_000 });
  await client.connect().catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.message || cause.code;
    throw new BursarError("misconfigured", `The database at DATABASE_URL cannot be reached: ${reason}`, { cause });
  });
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}
