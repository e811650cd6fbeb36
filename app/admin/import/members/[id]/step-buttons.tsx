"use client";

import { useRef, type MouseEvent, type ReactNode } from "react";
import { useFormStatus } from "react-dom";
import { button } from "@/components/button";

const STEPS = { preview: "Update preview", "dry-run": "Dry run", import: "Import" };

/** `Form` does not send the button that was pressed, so a hidden field carries its value. */
export function StepButtons(): ReactNode {
  const field = useRef<HTMLInputElement>(null);
  const { pending } = useFormStatus();
  function choose({ currentTarget }: MouseEvent<HTMLButtonElement>): void {
    if (field.current) field.current.value = currentTarget.value;
  }
  return (
    <div className="flex flex-wrap gap-3">
      <input ref={field} type="hidden" name="step" />
      {Object.entries(STEPS).map(([step, label]) => (
        <button
          key={step}
          name="step"
          value={step}
          onClick={choose}
          aria-disabled={pending}
          className={button(step === "import" ? "primary" : "secondary")}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
