import type { Tx } from "../../db/client";
import { UNPROVEN } from "./judge-rows";
import { BATCH_ROWS } from "./stage";

/** Writes what `judgeRows` has left in `listed`. Someone can sign up in between, so their proof is asked for again. */
export async function writeMembers(tx: Tx, lines: number, onProgress: (share: number) => unknown): Promise<void> {
  for (let after = 0; after < lines; after += BATCH_ROWS) {
    await onProgress(after / lines);
    await tx.$executeRaw`
      INSERT INTO "User" (id, email, name, "passwordHash", claimed, "listedCustomerId", "createdAt")
      SELECT "newId", email, coalesce(nullif(name, ''), left(split_part(email, '@', 1), 100)), '', false,
        "customerId", coalesce("joinedAt", now())
      FROM listed WHERE line > ${after} AND line <= ${after + BATCH_ROWS} AND rejection IS NULL
      ON CONFLICT (email) DO NOTHING`;
  }
  // These two lock rows of people who may be using the site, so they come last.
  await tx.$executeRaw`
    INSERT INTO "Complimentary" ("userId", "planId", until)
    SELECT u.id, l."planId", l.until FROM listed l JOIN "User" u USING (email)
    WHERE l.rejection IS NULL AND l."planId" IS NOT NULL AND NOT ${UNPROVEN}
    ON CONFLICT ("userId") DO UPDATE SET "planId" = excluded."planId", until = excluded.until`;
  await tx.$executeRaw`
    UPDATE "User" u SET "listedCustomerId" = l."customerId" FROM listed l
    WHERE u.email = l.email AND l.rejection IS NULL AND l."customerId" IS NOT NULL
      AND u."listedCustomerId" IS NULL AND NOT ${UNPROVEN}`;
}
