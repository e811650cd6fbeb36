import type { ReactNode } from "react";
import { Badge } from "@/components/badge";
import type { Tone } from "@/components/tone";
import type { ImportStatus } from "@/lib/db/generated/enums";

const BADGES: Record<ImportStatus, [string, Tone]> = {
  draft: ["Not started", "neutral"],
  running: ["Running", "warning"],
  done: ["Done", "good"],
  failed: ["Stopped", "bad"],
};

export function ImportBadge({ status }: { status: ImportStatus }): ReactNode {
  const [label, tone] = BADGES[status];
  return <Badge tone={tone}>{label}</Badge>;
}
