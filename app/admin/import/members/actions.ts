"use server";

import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { submitList } from "@/lib/import/members/submit-list";
import { showResult } from "../../../request";

export async function submitListAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async ({ id = "", ...fields }) => {
    await submitList(await currentActor(), id, fields);
    showResult(`/admin/import/members/${id}${fields.step === "preview" ? "?done=saved" : ""}`);
  });
}
