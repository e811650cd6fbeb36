"use client";

import { Upload } from "lucide-react";
import { useRouter } from "next/navigation";
import { useEffect, useId, useRef, useState, type ChangeEvent, type ReactNode } from "react";
import { formatSize, HEAD_BYTES, tooLarge } from "@/lib/media/kinds";
import { button } from "../button";
import { Notice } from "../notice";
import { SelectField } from "./field";
import { sendFile } from "./send-file";

type Props = {
  path: string;
  query?: Record<string, string>;
  /** The route can refuse a file by its first bytes, which spares a long upload. */
  hasTrial?: boolean;
  accept?: string;
  maxBytes: number;
  label: string;
  hint: string;
  languages?: { value: string; label: string }[];
};

type Running = { file: File; sent: number; cancel: () => void };

export function Uploader({ path, query, hasTrial, accept, maxBytes, label, hint, languages }: Props): ReactNode {
  const [id, router, frame] = [useId(), useRouter(), useRef<HTMLDivElement>(null)];
  const [running, setRunning] = useState<Running | null>(null);
  const [outcome, setOutcome] = useState<{ tone: "good" | "bad"; text: string } | null>(null);

  const busy = running !== null;

  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault();
    if (busy) addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, [busy]);

  async function upload({ target: input }: ChangeEvent<HTMLInputElement>): Promise<void> {
    const file = input.files?.[0];
    // So that the same file can be chosen again.
    input.value = "";
    if (!file || busy) return;
    if (file.size > maxBytes) return setOutcome({ tone: "bad", text: tooLarge(maxBytes) });

    const language = frame.current?.querySelector("select")?.value;
    const url = `${path}?${new URLSearchParams({ ...query, name: file.name, ...(language && { language }) })}`;
    const stop = new AbortController();
    const report = (sent: number): void => setRunning({ file, sent, cancel: () => stop.abort() });
    setOutcome(null);
    report(0);
    const problem =
      (hasTrial
        ? await sendFile(`${url}&trial=true`, file.slice(0, HEAD_BYTES), () => undefined, stop.signal)
        : null) ?? (await sendFile(url, file, report, stop.signal));
    setRunning(null);
    setOutcome(problem ? { tone: "bad", text: problem } : { tone: "good", text: `${file.name} is uploaded.` });
    if (!problem) router.refresh();
  }

  return (
    <div ref={frame} className="grid grid-cols-1 gap-3">
      <div className="flex flex-wrap items-end gap-3">
        {languages && <SelectField name="language" label="Language" defaultValue="en" choices={languages} />}
        <label className={button("secondary", "relative outline-offset-2 outline-accent has-focus-visible:outline-2")}>
          <Upload aria-hidden className="size-4" />
          {label}
          <input
            type="file"
            accept={accept}
            onChange={upload}
            onClick={(event) => busy && event.preventDefault()}
            aria-describedby={id}
            className="sr-only"
          />
        </label>
      </div>
      <p id={id} className="text-sm text-muted">
        {hint} Up to {formatSize(maxBytes)}.
      </p>
      {running && (
        <div className="flex items-center gap-3 text-sm text-muted">
          <progress
            aria-label={`Uploading ${running.file.name}`}
            value={running.sent}
            max={running.file.size}
            className="bar min-w-0 flex-1"
          />
          <span className="whitespace-nowrap tabular-nums">
            {formatSize(running.sent)} of {formatSize(running.file.size)}
          </span>
          <button type="button" onClick={running.cancel} className={button("quiet", "shrink-0")}>
            Cancel
          </button>
        </div>
      )}
      {outcome && <Notice tone={outcome.tone}>{outcome.text}</Notice>}
    </div>
  );
}
