"use client";

import { Check } from "lucide-react";
import { use, useEffect, useRef, useState, type ReactNode } from "react";
import { useFormStatus } from "react-dom";
import { FormContext } from "./form";
import { SubmitButton } from "./submit-button";

/** For a form that stays on its page. It says whether what is typed is saved, and warns before that is lost. */
export function SaveButton({ children }: { children: ReactNode }): ReactNode {
  const state = use(FormContext);
  const row = useRef<HTMLDivElement>(null);
  const [last, setLast] = useState<"input" | "submit">();
  const { pending } = useFormStatus();
  const unsaved = last === "input" || (last === "submit" && (pending || !state.saved));

  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    for (const event of ["input", "submit"] as const)
      row.current?.closest("form")?.addEventListener(event, () => setLast(event), options);
    if (unsaved) {
      addEventListener("beforeunload", (event) => event.preventDefault(), options);
      // Following a link within the site unloads nothing.
      const guard = (event: MouseEvent): void => {
        const leaves =
          (event.target as Element).closest("a[href]:not([target], [download])") && !event.ctrlKey && !event.metaKey;
        if (leaves && !confirm("Leave this page and lose what you have not saved?")) event.preventDefault();
      };
      addEventListener("click", guard, { ...options, capture: true });
    }
    return () => listening.abort();
  }, [unsaved]);

  return (
    <div ref={row} className="flex flex-wrap items-center gap-4">
      <SubmitButton className="px-6">{children}</SubmitButton>
      <p role="status" className="flex items-center gap-1.5 text-sm text-muted">
        {unsaved && "Not saved yet"}
        {!unsaved && state.saved && (
          <>
            <Check aria-hidden className="size-4 text-accent" /> Saved
          </>
        )}
      </p>
    </div>
  );
}
