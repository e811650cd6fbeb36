"use server";

import { redirect } from "next/navigation";
import { attempt, type FormState } from "@/components/form/form-state";
import { currentActor } from "@/lib/accounts/auth";
import { startImport } from "@/lib/import/stripe/stripe-import";
import { inviteEveryone } from "@/lib/members/invite";

export async function startStripeImportAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async ({ run, products = "" }) => {
    const productIds = [...products.split(","), ...data.getAll("productIds")];
    redirect(`/admin/import/stripe/${await startImport(await currentActor(), { productIds, dryRun: run !== "real" })}`);
  });
}

export async function inviteEveryoneAction(_: FormState, data: FormData): Promise<FormState> {
  return attempt(data, async () => {
    await inviteEveryone(await currentActor());
    return "The invitations are on their way.";
  });
}
