"use client";

import { useRouter } from "next/navigation";
import { useEffect, useTransition, type ReactNode } from "react";

/** Loads the page's data again and again, for as long as it is shown. For work that a page follows from our own rows. */
export function KeepRefreshing(): ReactNode {
  const router = useRouter();
  const [loading, startLoading] = useTransition();
  useEffect(() => {
    if (loading) return;
    const timer = setInterval(() => document.hidden || startLoading(() => router.refresh()), 1000);
    return () => clearInterval(timer);
  }, [router, loading]);
  return null;
}
