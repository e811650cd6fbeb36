import type { ReactNode } from "react";
import type { Order, OrderStatus } from "@/lib/db/generated/client";
import { Badge } from "../badge";
import type { Tone } from "../tone";

const BADGES: Record<OrderStatus, [string, Tone]> = {
  pending: ["Pending", "warning"],
  paid: ["Paid", "good"],
  failed: ["Failed", "bad"],
  refunded: ["Refunded", "neutral"],
  disputed: ["Disputed", "bad"],
};

export function OrderBadge({ order: { status, refunded } }: { order: Order }): ReactNode {
  const [label, tone] = BADGES[status];
  return <Badge tone={tone}>{status === "paid" && refunded > 0 ? "Partly refunded" : label}</Badge>;
}
