"use client";

import { use, useEffect, useRef, useState, useSyncExternalStore, type ReactNode } from "react";
import { button } from "../button";
import { Notice } from "../notice";
import { Prose } from "../prose";
import { tabStorage } from "../tab-storage";
import { TextAreaField } from "./field";
import { FormContext } from "./form";

async function toHtml(markdown: string): Promise<string> {
  try {
    return (
      (await import("@/lib/courses/render-markdown")).renderMarkdown(markdown) || "<p>There is nothing to show yet.</p>"
    );
  } catch {
    return "<p>This text cannot be shown.</p>";
  }
}

const subscribeToNothing = () => (): void => undefined;

/** What is typed is kept in the tab until it is saved, since nothing can warn of the Back button. */
export function MarkdownEditor({ id, hint, saved }: { id: string; hint: string; saved: string }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const [preview, setPreview] = useState<string | null>(null);
  const [touched, setTouched] = useState(false);
  const slot = `draft:${id}`;
  const draft = useSyncExternalStore(
    subscribeToNothing,
    () => tabStorage.get(slot),
    () => null,
  );
  const state = use(FormContext);
  useEffect(() => {
    if (state.saved && tabStorage.get(slot) === saved) tabStorage.remove(slot);
  }, [state, slot, saved]);

  const area = (): HTMLTextAreaElement | null | undefined => frame.current?.querySelector("textarea");
  const showPreview = async (): Promise<void> => setPreview(await toHtml(area()?.value ?? ""));
  function change(): void {
    setTouched(true);
    tabStorage.set(slot, area()?.value ?? "");
    if (preview !== null) void showPreview();
  }
  function restore(): void {
    Object.assign(area() ?? {}, { value: draft });
    area()?.dispatchEvent(new Event("input", { bubbles: true }));
    change();
  }

  return (
    <div ref={frame} className="grid grid-cols-1 gap-3 [&_textarea]:font-mono [&_textarea]:text-sm">
      {!touched && draft !== null && draft !== saved && (
        <Notice tone="warning">
          You left text here that was not saved.{" "}
          <button type="button" onClick={restore} className="cursor-pointer font-semibold underline">
            Bring it back
          </button>
        </Notice>
      )}
      <TextAreaField name="body" label="Text" hint={hint} rows={16} defaultValue={saved} onChange={change} />
      <button
        type="button"
        aria-expanded={preview !== null}
        onClick={() => (preview === null ? showPreview() : setPreview(null))}
        className={button("secondary", "justify-self-start")}
      >
        {preview === null ? "Show preview" : "Hide preview"}
      </button>
      {preview !== null && (
        <section aria-label="Preview" className="rounded-xl border border-line bg-paper p-5">
          <Prose html={preview} />
        </section>
      )}
    </div>
  );
}
