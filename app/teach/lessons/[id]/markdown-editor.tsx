"use client";

import dynamic from "next/dynamic";
import { useRef, useState, type ReactNode } from "react";
import { button } from "@/components/button";
import { TextAreaField } from "@/components/form/field";

const LessonBody = dynamic(async () => (await import("@/components/course/lesson-body")).LessonBody);

/** The preview is the component that learners get, and shows what is typed before it is saved. */
export function MarkdownEditor({ name, defaultValue }: { name: string; defaultValue: string }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const [preview, setPreview] = useState<string | null>(null);
  const update = (): void => setPreview(frame.current?.querySelector("textarea")?.value ?? "");
  return (
    <div ref={frame} className="grid grid-cols-1 gap-3 [&_textarea]:font-mono [&_textarea]:text-sm">
      <TextAreaField
        name={name}
        label="Text"
        hint="In Markdown. Name the language after ``` to highlight code."
        rows={16}
        defaultValue={defaultValue}
        onChange={() => preview !== null && update()}
      />
      <button
        type="button"
        aria-expanded={preview !== null}
        onClick={() => (preview === null ? update() : setPreview(null))}
        className={button("secondary", "justify-self-start")}
      >
        {preview === null ? "Show preview" : "Hide preview"}
      </button>
      {preview !== null && (
        <section aria-label="Preview" className="rounded-xl border border-line bg-paper p-5">
          {preview.trim() ? (
            <LessonBody markdown={preview} />
          ) : (
            <p className="text-muted">There is nothing to show yet.</p>
          )}
        </section>
      )}
    </div>
  );
}
