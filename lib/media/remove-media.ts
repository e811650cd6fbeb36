import { requireInstructor, type Actor } from "../accounts/actor";
import { editing, requireCourse } from "../courses/editable";
import { db, type Tx } from "../db/client";
import type { Prisma } from "../db/generated/client";
import { queueJob } from "../jobs/queue";
import { isIdentifier } from "../typed-text";

/** Deletes rows now, and their files once that has been committed. */
export async function discardMedia(tx: Tx, where: Prisma.MediaWhereInput): Promise<void> {
  for (const { id } of await tx.media.findMany({ where })) await queueJob(tx, "delete-file", { id });
  await tx.media.deleteMany({ where });
}

export async function removeMedia(actor: Actor, id: unknown): Promise<void> {
  requireInstructor(actor);
  const media = isIdentifier(id) ? await db().media.findUnique({ where: { id } }) : null;
  if (!media) return;
  await editing(
    actor,
    (client) => requireCourse(actor, media.courseId, client),
    (tx) => discardMedia(tx, { id: media.id }),
  );
}
