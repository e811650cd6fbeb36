"use server";

import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor, currentSessionId } from "@/lib/accounts/auth";
import { beginTwoStep, renewRecoveryCodes, turnOffTwoStep, turnOnTwoStep } from "@/lib/accounts/two-step/set-up";
import { readerAddress, showResult } from "../../request";

export async function beginTwoStepAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async () => {
    await beginTwoStep(await currentActor());
    showResult("/account/two-step");
  });
}

async function showingCodes(
  data: FormData,
  work: (fields: Record<string, string>) => Promise<string[]>,
): Promise<FormState> {
  let recoveryCodes: string[] | undefined;
  const state = await attempt(data, async (fields) => void (recoveryCodes = await work(fields)));
  return { ...state, recoveryCodes };
}

export async function turnOnTwoStepAction(_: FormState, data: FormData): Promise<FormState> {
  const client = { address: await readerAddress(), sessionId: await currentSessionId() };
  return showingCodes(data, async (fields) => turnOnTwoStep(await currentActor(), fields, client));
}

export async function renewRecoveryCodesAction(_: FormState, data: FormData): Promise<FormState> {
  return showingCodes(data, async ({ twoStepCode }) => renewRecoveryCodes(await currentActor(), twoStepCode));
}

export async function turnOffTwoStepAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async ({ twoStepCode }) => {
    await turnOffTwoStep(await currentActor(), twoStepCode);
    showResult("/account/two-step?done=off");
  });
}
