"use client";

import { useRouter } from "next/navigation";
import { useEffect, useTransition, type ReactNode } from "react";

/** Reloads the page's data each second for as long as it is shown. */
export function RunProgress({ share = 0 }: { share?: number }): ReactNode {
  const router = useRouter();
  const [loading, startLoading] = useTransition();
  useEffect(() => {
    if (loading) return;
    const timer = setInterval(() => startLoading(() => router.refresh()), 1000);
    return () => clearInterval(timer);
  }, [router, loading]);
  return (
    <>
      <progress aria-label="Progress" value={share} className="bar" />
      <p role="status" className="text-sm text-muted">
        This goes on if you leave the page.
      </p>
    </>
  );
}
