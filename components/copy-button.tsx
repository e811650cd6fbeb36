"use client";

import { Check, Copy } from "lucide-react";
import { useState, type ReactNode } from "react";
import { button } from "./button";

export function CopyButton({ text, children }: { text: string; children: ReactNode }): ReactNode {
  const [outcome, setOutcome] = useState<"Copied" | "Could not copy">();
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied");
    } catch {
      setOutcome("Could not copy");
    }
  }
  const Icon = outcome === "Copied" ? Check : Copy;
  return (
    <button type="button" onClick={copy} onBlur={() => setOutcome(undefined)} className={button("quiet")}>
      <Icon aria-hidden className="size-4 shrink-0" />
      <span aria-live="polite">{outcome ?? children}</span>
    </button>
  );
}
