"use server";

import { refresh } from "next/cache";
import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { archiveCreditPack, saveCreditPack } from "@/lib/products/credit-packs";
import { showResult } from "../../request";

export async function savePackAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async (fields) => {
    await saveCreditPack(await currentActor(), fields);
    showResult("/admin/credits?done=saved");
  });
}

export async function archivePackAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async ({ id = "", archived }) => {
    await archiveCreditPack(await currentActor(), id, archived === "true");
    refresh();
  });
}
