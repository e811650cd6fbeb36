"use client";

import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { button } from "../button";
import { Link } from "../link";
import { LinkLabel } from "../link-label";

export function NavLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  const current = usePathname().startsWith(href);
  return (
    <Link
      href={href}
      aria-current={current ? "page" : undefined}
      className={button("quiet", "max-sm:px-1 max-sm:text-[13px] aria-[current]:text-accent")}
    >
      <LinkLabel>{children}</LinkLabel>
    </Link>
  );
}
