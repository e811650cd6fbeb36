import { randomUUIDv7 } from "node:crypto";
import { z } from "zod";
import { requireAdmin, type Actor } from "../../accounts/actor";
import { BursarError, parseInput } from "../../bursar-error";
import { db } from "../../db/client";
import { countAttempt } from "../../limits/rate-limit";
import { deleteFile, storeFile } from "../../media/storage";
import { line } from "../../typed-text";
import { MAX_LIST_BYTES, TOO_LARGE } from "./list-file";
import { openList } from "./open-list";
import { findUpload, storageId, storedFile, type Upload } from "./uploads";

const schema = z.object({
  /** The page names the upload itself, so that it knows where to go next. */
  id: z
    .string()
    .regex(/^[\da-f-]{32,36}$/, "id must be a UUID.")
    .optional(),
  name: line("The file’s name", 255).min(1, "The file has no name."),
});

async function* whole(body: AsyncIterable<Uint8Array>, declaredBytes: number): AsyncGenerator<Uint8Array> {
  const brokeOff = new BursarError("invalid_input", "Only a part of the file arrived. Upload it again.");
  let bytes = 0;
  try {
    for await (const chunk of body) {
      if ((bytes += chunk.length) > MAX_LIST_BYTES) break;
      yield chunk;
    }
  } catch (error) {
    throw bytes < declaredBytes ? brokeOff : error;
  }
  if (bytes > MAX_LIST_BYTES) throw new BursarError("too_large", TOO_LARGE);
  if (bytes < declaredBytes) throw brokeOff;
}

/** Streams a list to storage as a draft. A file that is no member list is refused, and nothing of it is kept. */
export async function uploadList(
  actor: Actor,
  input: unknown,
  body: AsyncIterable<Uint8Array>,
  declaredBytes = 0,
): Promise<Upload> {
  const { id: adminId } = requireAdmin(actor);
  await countAttempt("uploadsPerUser", adminId);
  const { id = randomUUIDv7(), name } = parseInput(schema, input);
  if (declaredBytes > MAX_LIST_BYTES) throw new BursarError("too_large", TOO_LARGE);

  // The row comes first, so that a crash leaves no file that pruning would not find.
  const options = { name, adminId, bytes: declaredBytes };
  const { count } = await db().import.createMany({
    data: { id, kind: "members", status: "draft", dryRun: true, options, progress: {} },
    skipDuplicates: true,
  });
  if (count === 0) throw new BursarError("not_now", "There is already an upload with this id.");
  try {
    const bytes = await storeFile(storageId(id), whole(body, declaredBytes));
    await db().import.update({ where: { id }, data: { options: { ...options, bytes } } });
    const upload = await findUpload(actor, id);
    await openList(storedFile(upload));
    return upload;
  } catch (error) {
    await deleteFile(storageId(id));
    await db().import.delete({ where: { id } });
    throw error;
  }
}
