"use server";

import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { saveAppearance } from "@/lib/site/appearance";
import { removeLogo } from "@/lib/site/logo";
import { showResult } from "../../request";

export async function saveAppearanceAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async (fields) => {
    await saveAppearance(await currentActor(), fields);
    showResult("/admin/appearance?done=saved");
  });
}

export async function removeLogoAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async () => {
    await removeLogo(await currentActor());
    showResult("/admin/appearance");
  });
}
