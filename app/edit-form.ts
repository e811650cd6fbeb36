import { refresh } from "next/cache";
import { attempt, type FormState } from "@/components/form/form-state";
import type { Actor } from "@/lib/accounts/actor";
import { currentActor } from "@/lib/accounts/auth";

/** Runs an edit for a form that stays on its page. */
export async function editForm(
  data: FormData,
  edit: (actor: Actor, fields: Record<string, string>) => Promise<unknown>,
): Promise<FormState> {
  const state = await attempt(data, async (fields) => {
    await edit(await currentActor(), fields);
    refresh();
  });
  return { ...state, saved: !state.code };
}
