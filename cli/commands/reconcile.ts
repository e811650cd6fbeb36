import { recordAction } from "../../lib/audit/record-action";
import { db } from "../../lib/db/client";
import { reconcile } from "../../lib/repair/reconcile";
import { countOf } from "../../lib/typed-text";
import { requireStripe, withDatabase } from "../services/with-database";

const SHOWN = 1000;

/** Exits with 1 if it broke off or left a difference that it could not repair. */
export function reconcileCommand({ dryRun = false }: { dryRun?: boolean }): Promise<void> {
  return withDatabase(async () => {
    await requireStripe();
    if (!dryRun) await recordAction(db(), "command line", { action: "Began a reconciliation" });
    const { id: reconciliationId, compared, error } = await reconcile({ dryRun });
    const where = { reconciliationId };
    for (const { object, stripeId, theirs, ours, problem } of await db().difference.findMany({
      where,
      orderBy: [{ repaired: "asc" }, { id: "asc" }],
      take: SHOWN,
    })) {
      console.log(
        [`${object} ${stripeId}`, `Stripe: ${theirs}`, `Here:   ${ours ?? "missing"}`, problem]
          .filter(Boolean)
          .join("\n  "),
      );
    }
    const [found, repaired] = [
      await db().difference.count({ where }),
      await db().difference.count({ where: { ...where, repaired: true } }),
    ];
    const rest = found > SHOWN ? " All are listed at /admin/reconciliation." : "";
    console.log(
      `Compared ${compared}. ${countOf(found, "difference")}, ${dryRun ? "none repaired in a dry run" : `${repaired} repaired`}.${rest}`,
    );
    if (error) throw new Error(`It broke off, and is safe to run again. ${error}`);
    if (!dryRun && repaired < found) process.exitCode = 1;
  });
}
