import type { Actor } from "../../accounts/actor";
import type { Plan } from "../../db/generated/client";
import { loadPlans, planChooser } from "./choose-plan";
import type { Source } from "./columns";
import type { DateQuestion } from "./date-order";
import type { Layout } from "./find-layout";
import { openList } from "./open-list";
import type { Position } from "./read-lines";
import type { Entry } from "./read-member";
import { isRunning } from "./stage";
import { findUpload, storedFile } from "./uploads";

/** A page view reads no more of a file than this. */
const PREVIEW_BYTES = 512 * 1024;
const PREVIEW_ROWS = 10;

export type Preview = {
  source: Source;
  layout: Layout;
  plans: Plan[];
  /** `plan` is that of a member whose complimentary access has not ended. */
  rows: { entry: Entry; plan?: Plan }[];
  question?: DateQuestion;
  guessedLine?: number;
};

/** How the first rows of an upload read with its present options. */
export async function previewList(actor: Actor, id: string): Promise<Preview> {
  const upload = await findUpload(actor, id);
  const list = await openList(storedFile(upload, PREVIEW_BYTES), upload.options);
  const [{ order, question = upload.progress.question }, plans] = await Promise.all([
    list.findDateOrder(),
    loadPlans(),
  ]);
  const planFor = planChooser(plans, upload.options.plan);

  const position: Position = { bytes: 0, lines: 0 };
  const rows: Preview["rows"] = [];
  for await (const entries of list.entries(order, position)) {
    for (const entry of entries.slice(0, PREVIEW_ROWS - rows.length)) {
      const given = "email" in entry && entry.complimentary;
      rows.push({ entry, plan: given && isRunning(given) ? planFor(given.tier) : undefined });
    }
    if (rows.length === PREVIEW_ROWS) break;
  }
  return { source: list.source, layout: list.layout, plans, rows, question, guessedLine: position.guessedLine };
}
