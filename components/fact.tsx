import type { ReactNode } from "react";

/** One entry of a description list. */
export function Fact({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <dt className="mb-1 font-semibold">{label}</dt>
      <dd className="whitespace-pre-line text-muted">{children}</dd>
    </div>
  );
}
