"use server";

import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { startReconciliation } from "@/lib/repair/reports";
import { showResult } from "../../request";

export async function reconcileAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async () => {
    await startReconciliation(await currentActor());
    showResult(`/admin/reconciliation?done=${Date.now()}`);
  });
}
