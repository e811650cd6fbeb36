import { z } from "zod";
import { requireAdmin, type Actor } from "../../accounts/actor";
import { BursarError, parseInput } from "../../bursar-error";
import { db } from "../../db/client";
import { queueJob } from "../../jobs/queue";
import { line } from "../../typed-text";
import { loadPlans, planChooser } from "./choose-plan";
import { FIELDS } from "./columns";
import { openList } from "./open-list";
import { DATE_ORDERS } from "./read-date";
import { findUpload, RUNNABLE, storedFile, type UploadOptions } from "./uploads";

const schema = z.object({
  step: z.enum(["preview", "dry-run", "import"], "Choose a preview, a dry run or the import."),
  plan: line("The plan", 255).optional(),
  encoding: line("The encoding", 40).optional(),
  dateOrder: z.enum([...DATE_ORDERS, ""], "Choose the day or the month.").optional(),
});

const columnsSchema = z.object(Object.fromEntries(FIELDS.map((field) => [field, line("A column", 255).optional()])));

const USED = "This list is running, or has been imported. Reload the page.";

/** Saves how an upload is to be read, a column under each field's name, and queues its run unless `step` is "preview". */
export async function submitList(actor: Actor, id: string, input: unknown): Promise<void> {
  const { id: adminId } = requireAdmin(actor);
  const upload = await findUpload(actor, id);
  const { step, dateOrder, ...choices } = parseInput(schema, input);
  const columns = parseInput(columnsSchema, input);
  const { name, bytes } = upload.options;
  const options: UploadOptions = { name, bytes, adminId, columns, dateOrder: dateOrder || undefined, ...choices };
  if (upload.status === "done" && !upload.dryRun) throw new BursarError("not_now", USED);
  await openList(storedFile(upload), options);
  planChooser(await loadPlans(), options.plan);

  await db().$transaction(async (tx) => {
    const status = step === "preview" ? "draft" : "running";
    const { count } = await tx.import.updateMany({
      where: { ...RUNNABLE, id },
      data: { status, dryRun: step !== "import", options, progress: {}, error: null },
    });
    if (count === 0) throw new BursarError("not_now", USED);
    if (status === "running") await queueJob(tx, "import-members", { importId: id });
  });
}
