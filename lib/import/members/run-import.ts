import { isBursarError } from "../../bursar-error";
import { db, type Tx } from "../../db/client";
import type { ImportStatus } from "../../db/generated/enums";
import { log } from "../../log";
import { deleteFile } from "../../media/storage";
import { importList } from "./import-list";
import { openList } from "./open-list";
import { readOutcome } from "./stage";
import type { Summary } from "./summary";
import { loadUpload, storageId, storedFile, type Upload, type UploadProgress } from "./uploads";

const KEPT_WARNINGS = 100;
const PROGRESS_EVERY_MS = 500;

const UNEXPECTED = "The import failed on our side, and changed nothing. The log has the cause. It is safe to repeat.";

type Change = { status?: ImportStatus; progress?: UploadProgress; error?: string };

/** False when the run is over: a worker that was taken for dead can still be at it beside its successor. */
async function update(tx: Tx, { id, dryRun }: Upload, data: Change): Promise<boolean> {
  return (await tx.import.updateMany({ where: { id, dryRun, status: "running" }, data })).count > 0;
}

async function finish(tx: Tx, upload: Upload, summary: Summary): Promise<void> {
  const { value: warnings = [] } = await readOutcome(tx).warnings().next();
  const progress = { summary, warnings: warnings.slice(0, KEPT_WARNINGS) };
  if (!(await update(tx, upload, { status: "done", progress }))) throw new Error("Another worker has ended this run.");
  await tx.rejectedRow.deleteMany({ where: { importId: upload.id } });
  await tx.$executeRaw`
    INSERT INTO "RejectedRow" ("importId", line, reason)
    SELECT ${upload.id}::text, line, rejection FROM listed WHERE rejection IS NOT NULL`;
}

async function run(upload: Upload): Promise<void> {
  const { options, dryRun } = upload;
  const list = await openList(storedFile(upload), options);
  const { order, question } = await list.findDateOrder();
  if (question) return void (await update(db(), upload, { status: "draft", progress: { question } }));

  let reportedAt = 0;
  await importList(list, {
    by: { id: options.adminId },
    dryRun,
    dateOrder: order,
    plan: options.plan,
    async onProgress(share) {
      if (Date.now() - reportedAt < PROGRESS_EVERY_MS) return;
      reportedAt = Date.now();
      await update(db(), upload, { progress: { share } });
    },
    beforeCommit: (tx, summary) => finish(tx, upload, summary),
  });
}

/** The job of an upload. Its members and its "done" commit together, so after a crash it simply starts again. */
export async function runMemberImport(importId: string): Promise<void> {
  const upload = await loadUpload(importId);
  if (upload?.status === "running") {
    await run(upload).catch(async (error: unknown) => {
      if (!isBursarError(error)) log.error({ err: error, importId }, "A member list could not be imported");
      await update(db(), upload, { status: "failed", error: isBursarError(error) ? error.message : UNEXPECTED });
    });
  }
  const ended = await loadUpload(importId);
  if (ended?.status === "done" && !ended.dryRun) await deleteFile(storageId(importId));
}
