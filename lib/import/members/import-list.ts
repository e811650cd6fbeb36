import { recordAction, type Operator } from "../../audit/record-action";
import type { Tx } from "../../db/client";
import { takeLock } from "../../db/with-lock";
import { loadPlans, planChooser } from "./choose-plan";
import { judgeRows } from "./judge-rows";
import type { List } from "./open-list";
import type { DateOrder } from "./read-date";
import type { Position } from "./read-lines";
import { readOutcome, stageEntries, withStage, type Outcome } from "./stage";
import type { Summary } from "./summary";
import { writeMembers } from "./write-members";

type Run = {
  by: Operator;
  dryRun: boolean;
  dateOrder: DateOrder;
  /** The id or the name of the plan for complimentary members. */
  plan?: string;
  /** From 0 to 1. */
  onProgress?: (share: number) => unknown;
  /** For what must commit together with the members. */
  beforeCommit?: (tx: Tx, summary: Summary) => Promise<void>;
  afterCommit?: (outcome: Outcome, summary: Summary) => Promise<void>;
};

const LONGEST_MS = 6 * 3600_000;

/** Imports a whole list or, whatever fails, nothing of it. The caller has authorised `by`. */
export async function importList(list: List, run: Run): Promise<Summary> {
  const { by, dryRun, onProgress = () => undefined } = run;
  const planFor = planChooser(await loadPlans(), run.plan);
  const readingShare = dryRun ? 1 : 0.5;
  return withStage(async (stage) => {
    const position: Position = { bytes: 0, lines: 0 };
    for await (const entries of list.entries(run.dateOrder, position)) {
      if (entries.length > 0) await stageEntries(stage, entries, planFor);
      await onProgress((readingShare * position.bytes) / list.file.bytes);
    }

    const summary = await stage.$transaction(
      async (tx) => {
        // Two lists that share people would otherwise judge by stale rows, or deadlock.
        if (!dryRun) await takeLock(tx, "import-members");
        const counts = await judgeRows(tx);
        if (!dryRun) {
          await writeMembers(tx, position.lines, (share) => onProgress(readingShare + share * (1 - readingShare)));
          await recordAction(tx, by, { action: "Imported a member list", subject: list.file.name, after: counts });
        }
        const result = { ...counts, source: list.source, dryRun, guessedLine: position.guessedLine };
        await run.beforeCommit?.(tx, result);
        return result;
      },
      { maxWait: 10_000, timeout: LONGEST_MS },
    );
    await run.afterCommit?.(readOutcome(stage), summary);
    return summary;
  });
}
