"use server";

import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { redeemGift } from "@/lib/orders/redeem-gift";
import { showResult } from "../request";

export async function redeemAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async ({ code = "" }) => {
    showResult(`/courses/${(await redeemGift(await currentActor(), code)).slug}?done=owned`);
  });
}
