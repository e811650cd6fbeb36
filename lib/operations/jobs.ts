import { z } from "zod";
import { requireAdmin, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import type { Jobs } from "../jobs/queue";

export type FailedJob = {
  id: string;
  name: keyof Jobs;
  error: string | null;
  tries: number;
  createdAt: Date;
  /** Null once it has been given up. */
  nextTryAt: Date | null;
  /** Whom it is for, if it names anyone. */
  memberId: string | null;
  email: string | null;
  mailKind: string | null;
};

export const MOST_JOBS_SHOWN = 200;

// An event's own row carries its tries and its error, and the next look for missed events makes up for the last.
const FAILED = `state IN ('retry', 'failed') AND name NOT IN ('handle-events', 'recover-events')`;

export async function countFailedJobs(): Promise<number> {
  const [row] = await db().$queryRawUnsafe<{ count: number }[]>(`SELECT count(*)::int FROM pgboss.job WHERE ${FAILED}`);
  return row?.count ?? 0;
}

/** Jobs and mails whose last try failed, newest first. */
export function listFailedJobs(actor: Actor): Promise<FailedJob[]> {
  requireAdmin(actor);
  return db().$queryRawUnsafe(`
    SELECT job.id::text, job.name, output->>'message' AS error, retry_count + 1 AS tries, created_on AS "createdAt",
      CASE WHEN state = 'retry' THEN start_after END AS "nextTryAt",
      u.id AS "memberId", coalesce(mail."to", u.email) AS email, mail.message->>'kind' AS "mailKind"
    FROM (SELECT * FROM pgboss.job WHERE ${FAILED} ORDER BY created_on DESC LIMIT ${MOST_JOBS_SHOWN}) job
      LEFT JOIN "Mail" mail ON mail.id = data->>'mailId'
      LEFT JOIN "Subscription" s ON s.id = data->>'subscriptionId'
      LEFT JOIN "Order" o ON o.id = data->>'orderId'
      LEFT JOIN "User" u ON u.id = coalesce(mail."userId", s."userId", o."buyerId", data->>'userId')
    ORDER BY created_on DESC`);
}

/** Tries one failed job again at once, or all of them. Every job is safe to run again. */
export async function retryJobs(actor: Actor, id: string): Promise<void> {
  const admin = requireAdmin(actor);
  if (id !== "all" && !z.guid().safeParse(id).success) throw new BursarError("not_found", "There is no such job.");
  await db().$transaction(async (tx) => {
    // pg-boss's own `retry` takes only jobs that it has given up, and cannot bring a later try forward.
    const jobs = await tx.$queryRawUnsafe<{ name: string }[]>(
      `UPDATE pgboss.job SET state = 'retry', start_after = now(), completed_on = NULL,
         retry_limit = greatest(retry_limit, retry_count + 1), keep_until = greatest(keep_until, now() + interval '7 days')
       WHERE ${FAILED} AND ($1 = 'all' OR id::text = $1) RETURNING name`,
      id,
    );
    const subject = [...new Set(jobs.map(({ name }) => name))].join(", ");
    await recordAction(tx, admin, { action: "Retried failed jobs", subject, after: { jobs: jobs.length } });
  });
}
