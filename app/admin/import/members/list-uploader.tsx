"use client";

import { useRouter } from "next/navigation";
import { useState, type ChangeEvent, type ReactNode } from "react";
import { button } from "@/components/button";
import { Field } from "@/components/form/field";
import { sendFile } from "@/components/form/send-file";
import { Notice } from "@/components/notice";
import { MAX_LIST_BYTES, TOO_LARGE } from "@/lib/import/members/list-file";

// `randomUUID` is missing on a site that is served without HTTPS.
function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function ListUploader(): ReactNode {
  const router = useRouter();
  const [sending, setSending] = useState<{ share: number; stop: AbortController } | null>(null);
  const [problem, setProblem] = useState<string | null>(null);

  async function upload({ target }: ChangeEvent<HTMLInputElement>): Promise<void> {
    const [file] = target.files ?? [];
    if (!file) return;
    const [id, stop] = [newId(), new AbortController()];
    const url = `/api/member-lists?${new URLSearchParams({ name: file.name, id })}`;
    const report = (sent: number): void => setSending({ share: sent / (file.size || 1), stop });
    setProblem(null);
    report(0);
    const refusal = file.size > MAX_LIST_BYTES ? TOO_LARGE : await sendFile(url, file, report, stop.signal);
    if (!refusal) return router.push(`/admin/import/members/${id}`);
    // A browser reports no change when the same file is chosen again.
    target.value = "";
    setSending(null);
    setProblem(refusal);
  }

  return (
    <>
      <Field
        type="file"
        name="list"
        label="CSV file"
        hint="Up to 100 MB. You see a preview before anything is imported."
        accept=".csv,.tsv,.txt,text/csv"
        onChange={upload}
        onClick={(event) => sending && event.preventDefault()}
        className="control cursor-pointer file:mr-3 file:cursor-pointer file:font-semibold file:text-accent"
      />
      {sending && (
        <div className="flex items-center gap-3">
          <progress aria-label="Uploading" value={sending.share} className="bar min-w-0 flex-1" />
          <button type="button" onClick={() => sending.stop.abort()} className={button("quiet")}>
            Cancel
          </button>
        </div>
      )}
      {problem && <Notice tone="bad">{problem}</Notice>}
    </>
  );
}
