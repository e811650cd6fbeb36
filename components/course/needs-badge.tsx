import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import type { LessonOutline } from "@/lib/courses/catalogue";
import { Badge } from "../badge";

type Props = { lesson: Pick<LessonOutline, "published" | "needs" | "plan">; locked?: boolean };

export function NeedsBadge({ lesson: { published, needs, plan }, locked }: Props): ReactNode {
  if (!published) return <Badge tone="warning">Draft</Badge>;
  if (needs === "nothing") return <Badge tone="good">Free</Badge>;
  return (
    <Badge>
      {locked && <Lock role="img" aria-label="Locked" className="size-3 shrink-0" />}
      {needs === "purchase" ? "Purchase" : (plan?.name ?? "Premium")}
    </Badge>
  );
}
