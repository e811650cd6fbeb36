"use server";

import type { FormState } from "@/components/form/form-state";
import { removeMedia } from "@/lib/media/remove-media";
import { editForm } from "../../edit-form";

export async function removeMediaAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, { mediaId }) => removeMedia(actor, mediaId));
}
