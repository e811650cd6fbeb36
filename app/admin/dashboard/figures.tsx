import type { ReactNode } from "react";

/** One headline figure. Without a value it says that there is nothing to work it out from. */
export function Figure({ label, value, note }: { label: string; value: string | null; note: string }): ReactNode {
  return (
    <div className="card p-4 sm:p-5">
      <dt className="text-sm font-medium text-muted">{label}</dt>
      <dd className="mt-1 text-xl font-semibold tabular-nums sm:text-2xl">{value ?? "–"}</dd>
      <dd className="mt-1 text-xs text-muted">{note}</dd>
    </div>
  );
}

type Line = { label: string; value: string; colour?: string };

/** Lines that add up to the last one. */
export function Sum({ lines }: { lines: Line[] }): ReactNode {
  return (
    <dl className="grid gap-2 self-start text-sm">
      {lines.map(({ label, value, colour }) => (
        <div
          key={label}
          className="flex justify-between gap-4 text-muted last:border-t last:border-line last:pt-2 last:font-semibold last:text-ink"
        >
          <dt className="flex items-center gap-2">
            {colour && <span className="size-2.5 shrink-0 rounded-xs" style={{ background: colour }} />}
            {label}
          </dt>
          <dd className="whitespace-nowrap text-ink tabular-nums">{value}</dd>
        </div>
      ))}
    </dl>
  );
}
