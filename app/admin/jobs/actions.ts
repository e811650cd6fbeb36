"use server";

import type { FormState } from "@/components/form/form-state";
import { retryJobs } from "@/lib/operations/jobs";
import { editForm } from "../../edit-form";

export async function retryJobAction(_: FormState, data: FormData): Promise<FormState> {
  return editForm(data, (actor, { jobId = "" }) => retryJobs(actor, jobId));
}
