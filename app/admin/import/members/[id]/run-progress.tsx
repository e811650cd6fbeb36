import type { ReactNode } from "react";
import { KeepRefreshing } from "@/components/keep-refreshing";

export function RunProgress({ share = 0 }: { share?: number }): ReactNode {
  return (
    <>
      <KeepRefreshing />
      <progress aria-label="Progress" value={share} className="bar" />
      <p role="status" className="text-sm text-muted">
        This goes on if you leave the page.
      </p>
    </>
  );
}
