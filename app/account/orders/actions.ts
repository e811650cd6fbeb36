"use server";

import { refresh } from "next/cache";
import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { refreshBilling, type Confirmation } from "@/lib/billing/confirm-payment";
import { isBursarError } from "@/lib/bursar-error";
import { abandonOrder, startOrderConfirmation } from "@/lib/orders/confirm-order";
import { orRefusal } from "../../request";

export async function startOrderConfirmationAction(orderId: string): Promise<Confirmation | FormState> {
  const result = await orRefusal(startOrderConfirmation(await currentActor(), orderId));
  return isBursarError(result) ? { error: result.message, code: result.code } : (result ?? { stale: true });
}

export async function refreshOrderAction(): Promise<FormState> {
  const result = await orRefusal(currentActor().then(refreshBilling));
  if (isBursarError(result)) return { notice: "Your order will show the outcome in a moment.", code: result.code };
  refresh();
  return {};
}

export async function abandonOrderAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async ({ orderId = "" }) => {
    await abandonOrder(await currentActor(), orderId);
    refresh();
  });
}
