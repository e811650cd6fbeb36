"use server";

import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { refundPayment } from "@/lib/billing/refund-payment";
import { showResult } from "../../request";

export async function refundAction(_: FormState, data: FormData): Promise<FormState> {
  const state = await attempt(data, async (fields) => {
    await refundPayment(await currentActor(), { ...fields, cancel: fields.cancel === "on" });
    showResult(`/admin/transactions/${fields.transactionId}?done=refunded`);
  });
  return { ...state, stale: state.code === "quote_changed" };
}
