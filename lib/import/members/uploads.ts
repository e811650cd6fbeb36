import { requireAdmin, type Actor } from "../../accounts/actor";
import { BursarError, fieldError } from "../../bursar-error";
import { db } from "../../db/client";
import type { Import, Prisma } from "../../db/generated/client";
import type { Page, PageRequest } from "../../db/read-page";
import { deleteFile, readFile } from "../../media/storage";
import { isIdentifier } from "../../typed-text";
import type { DateQuestion } from "./date-order";
import type { ListFile } from "./list-file";
import type { Reading } from "./open-list";
import type { Remark } from "./read-member";
import type { Summary } from "./summary";

/** `adminId` is whoever uploaded the list or last ran it. */
export type UploadOptions = Reading & { name: string; bytes: number; adminId: string; plan?: string };

/** `share` while it runs, `question` when a run has stopped to ask, and the rest once it is done. */
export type UploadProgress = { share?: number; question?: DateQuestion; summary?: Summary; warnings?: Remark[] };

/** An `Import` of the kind `members`. */
export type Upload = Omit<Import, "options" | "progress"> & { options: UploadOptions; progress: UploadProgress };

/** Uploads that still have their file and are not running. Only a real run that is done uses the file up. */
export const RUNNABLE = {
  kind: "members",
  OR: [{ status: { in: ["draft", "failed"] } }, { status: "done", dryRun: true }],
} satisfies Prisma.ImportWhereInput;

export function storageId(id: string): string {
  return `members-${id}`;
}

/** With `firstBytes`, it reads no more than those. */
export function storedFile({ id, options: { name, bytes } }: Upload, firstBytes?: number): ListFile {
  async function* read(): AsyncGenerator<Uint8Array> {
    const file = await readFile(storageId(id), firstBytes ? { start: 0, end: firstBytes - 1 } : undefined);
    if (!file) throw new BursarError("not_now", "The uploaded file is gone. Upload it again.");
    yield* file;
  }
  return { name, bytes, read };
}

export async function loadUpload(id: string): Promise<Upload | null> {
  return isIdentifier(id)
    ? ((await db().import.findUnique({ where: { id, kind: "members" } })) as Upload | null)
    : null;
}

export async function findUpload(actor: Actor, id: string): Promise<Upload> {
  requireAdmin(actor);
  return (await loadUpload(id)) ?? Promise.reject(new BursarError("not_found", "There is no such member list."));
}

export async function listRecentUploads(actor: Actor): Promise<Upload[]> {
  requireAdmin(actor);
  const where = { kind: "members" } as const;
  return (await db().import.findMany({ where, orderBy: { createdAt: "desc" }, take: 20 })) as Upload[];
}

/** The cursor is the last line of the page before. */
export async function listRejectedRows(
  actor: Actor,
  importId: string,
  { limit, cursor = "0" }: PageRequest,
): Promise<Page<Remark>> {
  await findUpload(actor, importId);
  if (!/^\d{1,9}$/.test(cursor)) throw fieldError("invalid_input", "cursor", "The cursor is not a line’s number.");
  const rows = await db().rejectedRow.findMany({
    where: { importId, line: { gt: Number(cursor) } },
    omit: { importId: true },
    orderBy: { line: "asc" },
    take: limit + 1,
  });
  return { rows: rows.slice(0, limit), nextCursor: rows.length > limit ? String(rows[limit - 1]?.line) : null };
}

/** Removes the uploads that were never imported and that nobody has touched since `before`, with their files. */
export async function pruneMemberLists(before: Date): Promise<void> {
  const abandoned = { ...RUNNABLE, updatedAt: { lt: before } };
  for (const { id } of await db().import.findMany({ where: abandoned, select: { id: true } })) {
    await db().$transaction(
      async (tx) => {
        const { count } = await tx.import.deleteMany({ where: { ...abandoned, id } });
        if (count > 0) await deleteFile(storageId(id));
      },
      // A dry run can leave millions of rejected rows.
      { timeout: 120_000 },
    );
  }
}
