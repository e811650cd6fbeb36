"use client";

import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Link } from "./link";
import { LinkLabel } from "./link-label";

export function Tabs({ label, tabs }: { label: string; tabs: Record<string, string> }): ReactNode {
  const path = usePathname();
  return (
    <nav aria-label={label} className="flex flex-wrap gap-x-5 border-b border-line sm:gap-x-7">
      {Object.entries(tabs).map(([href, text]) => (
        <Link
          key={href}
          href={href}
          aria-current={href === path ? "page" : undefined}
          className="-mb-px border-b-2 border-transparent py-3 text-sm font-semibold text-muted hover:text-ink aria-[current]:border-accent aria-[current]:text-ink"
        >
          <LinkLabel>{text}</LinkLabel>
        </Link>
      ))}
    </nav>
  );
}
