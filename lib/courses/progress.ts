import { z } from "zod";
import { requireAccount, type Actor } from "../accounts/actor";
import { parseInput } from "../bursar-error";
import { db } from "../db/client";
import type { Progress } from "../db/generated/client";
import { requireOpen } from "./require-open";

const SECONDS = "seconds must be a whole number from 0 to 1,000,000.";

export const progressSchema = z.object({
  completed: z.boolean("completed must be true or false.").optional(),
  seconds: z.int(SECONDS).min(0, SECONDS).max(1_000_000, SECONDS).optional().describe("Where the video was left."),
});

/** Notes that the caller is at this lesson. What is left out stays as it was. */
export async function saveProgress(actor: Actor, lessonId: string, input: unknown): Promise<Progress> {
  const { id: userId } = requireAccount(actor);
  await requireOpen(actor, { lessonId });
  const data = { ...parseInput(progressSchema, input), seenAt: new Date() };
  return db().progress.upsert({
    where: { userId_lessonId: { userId, lessonId } },
    create: { userId, lessonId, ...data },
    update: data,
  });
}
