"use server";

import { redirect } from "next/navigation";
import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { buyWithCard } from "@/lib/orders/buy-with-card";
import { startOrderCheckout } from "@/lib/orders/start-order-checkout";
import { showResult } from "../request";

export async function buyAction(_: FormState, data: FormData): Promise<FormState> {
  const state = await attempt(data, async ({ productId, revision, quantity = "1", gift, card, key }) => {
    const actor = await currentActor();
    const purchase = {
      productId,
      revision: Number(revision),
      quantity: /^\s*\d+\s*$/.test(quantity) ? Number(quantity) : NaN,
      gift: gift === "on",
    };
    if (!card) redirect((await startOrderCheckout(actor, purchase, key)).url);
    showResult(`/account/orders/${(await buyWithCard(actor, { ...purchase, card, key })).id}`);
  });
  return { ...state, stale: ["price_changed", "checkout_needed"].includes(state.code ?? "") };
}
