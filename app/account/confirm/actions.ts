"use server";

import type { FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { refreshBilling, startConfirmation, type Confirmation } from "@/lib/billing/confirm-payment";
import { isBursarError } from "@/lib/bursar-error";
import { orRefusal, showResult } from "../../request";

export async function startConfirmationAction(invoiceId: string): Promise<Confirmation | FormState> {
  const result = await orRefusal(startConfirmation(await currentActor(), String(invoiceId)));
  if (isBursarError(result))
    return { error: result.message, code: result.code, stale: result.code === "quote_changed" };
  return result ?? showResult("/account?done=paid");
}

export async function finishConfirmationAction(): Promise<FormState> {
  const result = await orRefusal(currentActor().then(refreshBilling));
  if (!isBursarError(result)) showResult("/account?done=paid");
  return { notice: "Your bank confirmed the payment. Your account will show it in a moment.", code: result.code };
}
