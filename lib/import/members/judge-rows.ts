import type { Tx } from "../../db/client";
import { Prisma } from "../../db/generated/client";
import type { Counts } from "./summary";

/** Of the user `u`. Anyone can sign up with another's address, and must not get what a list holds for its owner. */
export const UNPROVEN = Prisma.sql`(u."passwordHash" <> '' AND u."emailVerifiedAt" IS NULL)`;

const NOT_VERIFIED =
  "An account with this address exists and has not verified it, so it gets no access and no customer id. Import the list again once it has.";

async function rejectRepeats(tx: Tx): Promise<void> {
  await tx.$executeRaw`
    UPDATE listed l SET rejection = 'This address is already on line ' || first.line || '.'
    FROM (SELECT email, min(line) AS line FROM listed GROUP BY email HAVING count(*) > 1) first
    WHERE l.email = first.email AND l.line > first.line`;
}

/** Access that is running gives way only to access that is better in plan or length, and worse in neither. */
async function dropWhatIsHeld(tx: Tx): Promise<void> {
  await tx.$executeRaw`
    UPDATE listed l SET "planId" = NULL
    FROM "User" u, "Complimentary" c, "Plan" held, "Plan" offered
    WHERE u.email = l.email AND c."userId" = u.id AND held.id = c."planId" AND offered.id = l."planId"
      AND coalesce(c.until, 'infinity') > now()
      AND (offered."order" < held."order"
        OR coalesce(l.until, 'infinity') < coalesce(c.until, 'infinity')
        OR (offered."order" = held."order" AND l.until IS NOT DISTINCT FROM c.until))`;
  await tx.$executeRaw`
    UPDATE listed l SET "customerId" = NULL FROM "User" u
    WHERE u.email = l.email AND l."customerId" IS NOT NULL AND (u."listedCustomerId" = l."customerId"
      OR EXISTS (SELECT FROM "Customer" c WHERE c."stripeId" = l."customerId" AND c."userId" = u.id))`;
}

async function rejectUnproven(tx: Tx): Promise<void> {
  await tx.$executeRaw`
    UPDATE listed l SET rejection = ${NOT_VERIFIED} FROM "User" u
    WHERE u.email = l.email AND l.rejection IS NULL AND ${UNPROVEN}
      AND (l."planId" IS NOT NULL OR l."customerId" IS NOT NULL)`;
}

async function dropContestedCustomers(tx: Tx): Promise<void> {
  const drop = (because: string, rows: Prisma.Sql): Promise<number> => tx.$executeRaw`
    UPDATE listed l SET "customerId" = NULL, warning = concat_ws(' ', warning, l."customerId", ${because}::text)
    ${rows} AND l."customerId" IS NOT NULL AND l.rejection IS NULL`;
  const taken = "is left out, because it belongs to another member.";
  await drop(taken, Prisma.sql`FROM "User" u WHERE u."listedCustomerId" = l."customerId"`);
  await drop(taken, Prisma.sql`FROM "Customer" c WHERE c."stripeId" = l."customerId"`);
  await drop(
    "is left out, because this member already has another customer id from a list.",
    Prisma.sql`FROM "User" u WHERE u.email = l.email AND u."listedCustomerId" IS NOT NULL`,
  );
  await drop(
    taken,
    Prisma.sql`
      FROM (SELECT "customerId", min(line) AS line FROM listed WHERE rejection IS NULL
            GROUP BY "customerId" HAVING count(*) > 1) first
      WHERE l."customerId" = first."customerId" AND l.line > first.line`,
  );
}

/** Leaves in `listed` only the access and customer ids that are to be written, and counts. No other table changes. */
export async function judgeRows(tx: Tx): Promise<Counts> {
  // Nothing else gathers statistics on a temporary table.
  await tx.$executeRaw`ANALYZE listed`;
  await rejectRepeats(tx);
  await dropWhatIsHeld(tx);
  await rejectUnproven(tx);
  await dropContestedCustomers(tx);
  const [counts] = await tx.$queryRaw<[Counts]>`
    SELECT count(*) FILTER (WHERE u.id IS NULL)::int AS added, count(u.id)::int AS existing,
      count(l."planId")::int AS complimentary, count(*) FILTER (WHERE l.paid)::int AS paid,
      count(l."customerId")::int AS "customerIds", count(l.warning)::int AS warnings,
      (SELECT count(rejection)::int FROM listed) AS rejected
    FROM listed l LEFT JOIN "User" u USING (email) WHERE l.rejection IS NULL`;
  return counts;
}
