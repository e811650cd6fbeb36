"use client";

import { useRouter } from "next/navigation";
import { useEffect, type ReactNode } from "react";

const AFTER_SECONDS = [3, 8, 15, 30, 60, 120];

/** Reloads the page's data a few times, further and further apart, since a reload may read Stripe. */
export function KeepChecking(): ReactNode {
  const router = useRouter();
  useEffect(() => {
    const timers = AFTER_SECONDS.map((seconds) => setTimeout(() => router.refresh(), seconds * 1000));
    return () => timers.forEach(clearTimeout);
  }, [router]);
  return null;
}
