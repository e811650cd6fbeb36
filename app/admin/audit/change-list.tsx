import type { ReactNode } from "react";
import type { Changes } from "@/lib/audit/changes";

const spaced = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replaceAll("_", " ");

export function ChangeList({ changes }: { changes: unknown }): ReactNode {
  return Object.entries(changes as Changes).map(([name, [before, after]]) => (
    <span key={name} className="block text-left wrap-anywhere">
      <span className="text-muted">{spaced(name)}:</span> {before !== null && `${before} → `}
      {after ?? "none"}
    </span>
  ));
}
