"use client";

import { Printer } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "./button";

export function PrintButton(): ReactNode {
  return (
    <button type="button" onClick={() => window.print()} className={button("secondary")}>
      <Printer aria-hidden className="size-4" />
      Print
    </button>
  );
}
