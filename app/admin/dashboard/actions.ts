"use server";

import { refresh } from "next/cache";
import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { checkAgain } from "@/lib/checkup/checklist";

export async function checkAgainAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async () => {
    await checkAgain(await currentActor());
    refresh();
  });
}
