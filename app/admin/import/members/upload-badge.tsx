import type { ReactNode } from "react";
import { Badge } from "@/components/badge";
import type { Upload } from "@/lib/import/members/uploads";

export function UploadBadge({ upload: { status, dryRun } }: { upload: Upload }): ReactNode {
  if (status === "failed") return <Badge tone="bad">Failed</Badge>;
  if (status === "running") return <Badge tone="warning">Running</Badge>;
  return status === "done" && !dryRun ? <Badge tone="good">Imported</Badge> : <Badge>Not imported yet</Badge>;
}
