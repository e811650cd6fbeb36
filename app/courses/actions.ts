"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { localPath } from "@/lib/accounts/local-path";
import { isBursarError } from "@/lib/bursar-error";
import { saveProgress } from "@/lib/courses/progress";
import { unlockCourse } from "@/lib/credits/unlock-course";
import { orRefusal, showResult } from "../request";

export async function unlockAction(_: FormState, data: FormData): Promise<FormState> {
  const state = await attempt(data, async ({ slug = "", creditPrice }) => {
    await unlockCourse(await currentActor(), slug, Number(creditPrice));
    showResult(`/courses/${slug}?done=owned`);
  });
  return { ...state, stale: state.code === "price_changed" };
}

export async function completeAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async ({ lessonId = "", completed, next }) => {
    await saveProgress(await currentActor(), lessonId, { completed: completed === "true" });
    if (next) redirect(localPath(next, "/library"));
    refresh();
  });
}

/** For the player, which calls it in the background. */
export async function noteProgressAction(
  lessonId: string,
  progress: { seconds?: number; completed?: true },
): Promise<FormState> {
  const saved = await orRefusal(currentActor().then((actor) => saveProgress(actor, lessonId, progress)));
  if (isBursarError(saved)) return { error: saved.message, code: saved.code };
  if (progress.completed) refresh();
  return {};
}
