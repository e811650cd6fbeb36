"use server";

import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { saveSettings } from "@/lib/site/save-settings";
import { showResult } from "../../request";

export async function saveSettingsAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async (fields) => {
    const ticks = ["taxEnabled", "allowBankDebits", "allowCrypto"].map((name) => [name, fields[name] === "on"]);
    await saveSettings(await currentActor(), { ...fields, ...Object.fromEntries(ticks) });
    showResult("/admin/settings?done=saved");
  });
}
