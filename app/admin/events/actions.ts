"use server";

import type { FormState } from "@/components/form/form-state";
import { replayEvent } from "@/lib/operations/events";
import { editForm } from "../../edit-form";

export async function replayEventAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, { eventId }) => replayEvent(actor, eventId));
}
