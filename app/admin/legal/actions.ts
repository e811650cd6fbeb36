"use server";

import type { FormState } from "@/components/form/form-state";
import { saveLegalPage } from "@/lib/site/legal-pages";
import { editForm } from "../../edit-form";

export async function saveLegalPageAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, saveLegalPage);
}
