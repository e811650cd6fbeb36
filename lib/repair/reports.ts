import { requireAdmin, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { db } from "../db/client";
import type { Difference, Reconciliation } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";
import { queueJob } from "../jobs/queue";
import { isIdentifier } from "../typed-text";

export type Run = Reconciliation & { differences: number; unrepaired: number };

/** Newest first. */
export async function listRuns(actor: Actor, take: number, where: { dryRun?: false } = {}): Promise<Run[]> {
  requireAdmin(actor);
  const runs = await db().reconciliation.findMany({ where, orderBy: { id: "desc" }, take });
  const counts = await db().difference.groupBy({
    by: ["reconciliationId", "repaired"],
    where: { reconciliationId: { in: runs.map(({ id }) => id) } },
    _count: true,
  });
  return runs.map((run) => {
    const count = (repaired: boolean): number =>
      counts.find((one) => one.reconciliationId === run.id && one.repaired === repaired)?._count ?? 0;
    return { ...run, differences: count(true) + count(false), unrepaired: count(false) };
  });
}

/** Those that were not repaired come first. */
export function listDifferences(actor: Actor, runId: string, page: PageRequest): Promise<Page<Difference>> {
  requireAdmin(actor);
  const where = { reconciliationId: isIdentifier(runId) ? runId : "" };
  return readPage(page, (window) =>
    db().difference.findMany({ where, orderBy: [{ repaired: "asc" }, { id: "asc" }], ...window }),
  );
}

export async function startReconciliation(actor: Actor): Promise<void> {
  const admin = requireAdmin(actor);
  await db().$transaction(async (tx) => {
    await queueJob(tx, "reconcile", {});
    await recordAction(tx, admin, { action: "Began a reconciliation" });
  });
}
