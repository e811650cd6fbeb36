"use client";

import { useRouter } from "next/navigation";
import { useEffect, type ReactNode } from "react";

/** Loads the page's data again and again, for as long as it is shown. For work that a page follows from our own rows. */
export function KeepRefreshing(): ReactNode {
  const router = useRouter();
  useEffect(() => {
    const timer = setInterval(() => document.hidden || router.refresh(), 1500);
    return () => clearInterval(timer);
  }, [router]);
  return null;
}
