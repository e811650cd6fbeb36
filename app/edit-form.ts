import { refresh } from "next/cache";
import { attempt, type FormState } from "@/components/form/form-state";
import type { Actor } from "@/lib/accounts/actor";
import { currentActor } from "@/lib/accounts/auth";

/** Runs an edit for a form that stays on its page. A string that it returns is the form's new revision. */
export async function editForm(
  data: FormData,
  edit: (actor: Actor, fields: Record<string, string>) => Promise<unknown>,
): Promise<FormState> {
  let revision;
  const state = await attempt(data, async (fields) => {
    const result = await edit(await currentActor(), fields);
    if (typeof result === "string") revision = result;
    refresh();
  });
  return { ...state, saved: !state.code, revision };
}
