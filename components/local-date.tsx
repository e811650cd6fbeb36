"use client";

import { useSyncExternalStore, type ReactNode } from "react";
import { formatDate } from "@/lib/locale";

const subscribeToNothing = () => (): void => undefined;

/** The reader's own time zone. The server does not know it, and renders UTC. */
export function useTimeZone(): string {
  return useSyncExternalStore(
    subscribeToNothing,
    () => Intl.DateTimeFormat().resolvedOptions().timeZone,
    () => "UTC",
  );
}

export function LocalDate({ date, locale }: { date: Date; locale: string }): ReactNode {
  const timeZone = useTimeZone();
  return (
    // Node and the browser can spell one locale's dates differently.
    <time dateTime={date.toISOString()} className="whitespace-nowrap" suppressHydrationWarning>
      {formatDate(date, locale, timeZone)}
    </time>
  );
}
