"use server";

import { redirect } from "next/navigation";
import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { openPortal } from "@/lib/billing/open-portal";
import { isBursarError } from "@/lib/bursar-error";
import { finishAddingCard, startAddingCard } from "@/lib/cards/add-card";
import { removeCard } from "@/lib/cards/remove-card";
import { setDefaultCard } from "@/lib/cards/set-default-card";
import { orRefusal, readerAddress } from "../../request";
import { billingForm } from "../outcome";

export async function startCardAction(): Promise<{ clientSecret: string } | FormState> {
  const result = await orRefusal(startAddingCard(await currentActor(), await readerAddress()));
  return isBursarError(result) ? { error: result.message, code: result.code } : { clientSecret: result };
}

export async function finishCardAction(data: FormData): Promise<FormState> {
  return billingForm(
    data,
    data.has("overdue") ? "/account?done=paid" : "/account/cards?done=added",
    (actor, { setup }) => finishAddingCard(actor, setup),
  );
}

export async function setDefaultAction(_: FormState, data: FormData): Promise<FormState> {
  return billingForm(
    data,
    data.has("overdue") ? "/account?done=paid" : "/account/cards?done=default",
    (actor, { card }) => setDefaultCard(actor, card),
  );
}

export async function removeCardAction(_: FormState, data: FormData): Promise<FormState> {
  return billingForm(data, "/account/cards?done=removed", (actor, { card = "" }) => removeCard(actor, card));
}

export async function portalAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async () => redirect(await openPortal(await currentActor())));
}
