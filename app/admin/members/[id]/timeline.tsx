import { CreditCard, Layers, Mail, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { TransactionBadge } from "@/components/billing/transaction-badge";
import { Link } from "@/components/link";
import { LocalTime } from "@/components/local-time";
import type { Message } from "@/lib/mail/message";
import type { TimelineEntry } from "@/lib/members/timeline";
import { formatMoney } from "@/lib/money/format-money";
import { ChangeList } from "../../audit/change-list";

const ICONS = { money: CreditCard, plan: Layers, mail: Mail, admin: ShieldCheck };

function Entry({ entry, locale }: { entry: TimelineEntry; locale: string }): ReactNode {
  switch (entry.kind) {
    case "money": {
      const { id, description, failureReason } = entry.transaction;
      return (
        <>
          <Link href={`/admin/transactions/${id}`} className="link mr-1">
            {formatMoney(entry.transaction, locale)} for {description}
          </Link>{" "}
          <TransactionBadge {...entry.transaction} /> {failureReason}
        </>
      );
    }
    case "plan":
      return <span className="font-medium">{entry.text}</span>;
    case "mail": {
      const { sentAt, subject, message } = entry.mail;
      const kind = (message as Message).kind.replaceAll("_", " ");
      return sentAt ? `Mail: ${subject ?? kind}` : `Mail not sent yet: ${kind}`;
    }
    case "admin":
      return (
        <>
          {entry.entry.admin?.name || "The operator"}: {entry.entry.action}
          <ChangeList changes={entry.entry.changes} />
        </>
      );
  }
}

export function Timeline({ entries, locale }: { entries: TimelineEntry[]; locale: string }): ReactNode {
  if (entries.length === 0) return <p className="text-muted">Nothing has happened yet.</p>;
  return (
    <ol className="grid grid-cols-1 gap-4 text-sm">
      {entries.map((entry, index) => {
        const Icon = ICONS[entry.kind];
        return (
          <li key={index} className="flex gap-3">
            <Icon aria-hidden className="size-8 shrink-0 rounded-full bg-wash p-2 text-muted" />
            <p className="min-w-0">
              <Entry entry={entry} locale={locale} />
              <span className="mt-0.5 block text-xs text-muted">
                <LocalTime date={entry.at} locale={locale} />
              </span>
            </p>
          </li>
        );
      })}
    </ol>
  );
}
