import type { ReactNode } from "react";
import type { Transaction, TransactionKind, TransactionStatus } from "@/lib/db/generated/client";
import { Badge } from "../badge";
import type { Tone } from "../tone";

const BADGES: Record<TransactionKind, Record<TransactionStatus, [string, Tone]>> = {
  payment: { succeeded: ["Paid", "good"], pending: ["Pending", "warning"], failed: ["Failed", "bad"] },
  refund: {
    succeeded: ["Refunded", "neutral"],
    pending: ["Refund pending", "warning"],
    failed: ["Refund failed", "bad"],
  },
  dispute: { succeeded: ["Dispute lost", "bad"], pending: ["Disputed", "warning"], failed: ["Dispute won", "neutral"] },
};

export function TransactionBadge({ kind, status }: Pick<Transaction, "kind" | "status">): ReactNode {
  const [label, tone] = BADGES[kind][status];
  return (
    <span className="whitespace-nowrap">
      <Badge tone={tone}>{label}</Badge>
    </span>
  );
}
