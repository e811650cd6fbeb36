"use client";

import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Link } from "./link";
import { LinkLabel } from "./link-label";

/** A tab is its address, or a group of pages that get a row of their own while one of them is open. */
export type TabList = Record<string, string | Record<string, string>>;

const addressesOf = (tab: TabList[string]): string[] => (typeof tab === "string" ? [tab] : Object.values(tab));

export function Tabs({ label, tabs }: { label: string; tabs: TabList }): ReactNode {
  const path = usePathname();
  const [current] = Object.values(tabs)
    .flatMap(addressesOf)
    .filter((href) => `${path}/`.startsWith(`${href}/`))
    .sort((a, b) => b.length - a.length);
  const group = Object.values(tabs).find((tab) => typeof tab !== "string" && addressesOf(tab).includes(current ?? ""));
  return (
    <nav aria-label={label}>
      <div className="flex flex-wrap gap-x-5 border-b border-line sm:gap-x-7">
        {Object.entries(tabs).map(([text, tab]) => (
          <Link
            key={text}
            href={addressesOf(tab)[0] ?? ""}
            aria-current={tab === current ? "page" : tab === group || undefined}
            className="-mb-px border-b-2 border-transparent py-3 text-sm font-semibold text-muted hover:text-ink aria-[current]:border-accent aria-[current]:text-ink"
          >
            <LinkLabel>{text}</LinkLabel>
          </Link>
        ))}
      </div>
      {group && (
        <div className="mt-3 flex flex-wrap gap-1">
          {Object.entries(group).map(([text, href]) => (
            <Link
              key={text}
              href={href}
              aria-current={href === current ? "page" : undefined}
              className="rounded-full px-3 py-2 text-sm font-medium text-muted hover:text-ink aria-[current]:bg-accent-wash aria-[current]:text-accent"
            >
              <LinkLabel>{text}</LinkLabel>
            </Link>
          ))}
        </div>
      )}
    </nav>
  );
}
