import type { ReactNode } from "react";
import { Link } from "@/components/link";
import { LinkLabel } from "@/components/link-label";

type Option = { query: Record<string, string>; current: boolean; label: string; extra?: ReactNode };

/** Links rather than buttons, so that a choice has an address and works before any script has loaded. */
export function Switch({ label, options }: { label: string; options: Option[] }): ReactNode {
  if (options.length < 2) return null;
  return (
    <nav aria-label={label} className="flex flex-wrap justify-center gap-1 rounded-3xl bg-wash p-1">
      {options.map(({ query, current, label, extra }) => (
        <Link
          key={label}
          href={{ pathname: "/pricing", query }}
          replace
          scroll={false}
          aria-current={current || undefined}
          className="flex min-h-10 items-center gap-2 rounded-full px-4 text-sm font-semibold text-muted hover:text-ink aria-[current]:bg-card aria-[current]:text-ink aria-[current]:shadow-sm aria-[current]:ring aria-[current]:ring-edge/40"
        >
          <LinkLabel>{label}</LinkLabel>
          {extra}
        </Link>
      ))}
    </nav>
  );
}
