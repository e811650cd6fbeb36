import { randomUUIDv7 } from "node:crypto";
import { PrismaPg } from "@prisma/adapter-pg";
import { settings } from "../../config/settings";
import type { Tx } from "../../db/client";
import { Prisma, PrismaClient, type Plan } from "../../db/generated/client";
import type { Entry, Member, Remark } from "./read-member";

export const BATCH_ROWS = 5000;

/**
 * Runs `work` on a connection of its own, which has the temporary table `listed` with a row for each row of the file.
 * A list is compared with itself and with the accounts there, so that memory does not grow with its length.
 */
export async function withStage<T>(work: (stage: PrismaClient) => Promise<T>): Promise<T> {
  const connection = { connectionString: settings().databaseUrl, options: "-c TimeZone=UTC" };
  const stage = new PrismaClient({ adapter: new PrismaPg({ ...connection, max: 1, idleTimeoutMillis: 0 }) });
  try {
    await stage.$executeRaw`
      CREATE TEMPORARY TABLE listed (
        line int PRIMARY KEY, "newId" text, email text, name text, "joinedAt" timestamptz, paid boolean,
        "customerId" text, "planId" text, until timestamptz, rejection text, warning text)`;
    return await work(stage);
  } finally {
    await stage.$disconnect();
  }
}

/** By real time: the sandbox's clock only runs ahead of it, and a command has no sandbox to ask. */
export function isRunning({ until }: NonNullable<Member["complimentary"]>): boolean {
  return !until || until > new Date();
}

export async function stageEntries(
  stage: Tx,
  entries: Entry[],
  planFor: (tiers: string) => Plan | undefined,
): Promise<void> {
  const rows = entries.map((entry) => {
    if ("reason" in entry) return { line: entry.line, rejection: entry.reason };
    const { complimentary, ...member } = entry;
    const row = { ...member, newId: randomUUIDv7() };
    if (!complimentary || !isRunning(complimentary)) return row;
    const plan = planFor(complimentary.tier);
    if (plan) return { ...row, planId: plan.id, until: complimentary.until };
    return { ...row, warning: "There is no plan to give complimentary access to. Create one, and import again." };
  });
  await stage.$executeRaw`
    INSERT INTO listed SELECT * FROM json_populate_recordset(NULL::listed, ${JSON.stringify(rows)}::json)`;
}

/** What became of each row, in the file's order. A member can have a warning, and a rejected row is no member. */
export type Outcome = {
  members: () => AsyncGenerator<Pick<Member, "line" | "email" | "name">[]>;
  rejected: () => AsyncGenerator<Remark[]>;
  warnings: () => AsyncGenerator<Remark[]>;
};

export function readOutcome(stage: Tx): Outcome {
  async function* select<Found extends { line: number }>(fields: string, where: string): AsyncGenerator<Found[]> {
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows: Found[] = await stage.$queryRaw`
        SELECT line, ${Prisma.raw(fields)} FROM listed
        WHERE line > ${after} AND ${Prisma.raw(where)} ORDER BY line LIMIT ${BATCH_ROWS}`;
      yield rows;
      after = rows[BATCH_ROWS - 1]?.line;
    }
  }
  return {
    members: () => select("email, name", "rejection IS NULL"),
    rejected: () => select("rejection AS reason", "rejection IS NOT NULL"),
    warnings: () => select("warning AS reason", "rejection IS NULL AND warning IS NOT NULL"),
  };
}
