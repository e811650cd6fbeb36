import type { ReactNode } from "react";
import { Badge } from "@/components/badge";
import { LocalDate } from "@/components/local-date";
import type { Tone } from "@/components/tone";
import type { InvoiceWithMoney } from "@/lib/billing/history";
import { chargeOf } from "@/lib/billing/sync/invoice-to-rows";

type Props = { invoice: InvoiceWithMoney; locale: string };

function statusOf(invoice: InvoiceWithMoney): [string, Tone] {
  const { status, needsConfirmation, transactions } = invoice;
  if (status === "paid") return chargeOf(invoice).amount > 0 ? ["Paid", "good"] : ["No charge", "neutral"];
  if (status !== "open") return ["Not charged", "neutral"];
  if (needsConfirmation) return ["To confirm", "warning"];
  return transactions.some((one) => one.status === "failed") ? ["Failed", "bad"] : ["Pending", "warning"];
}

export function InvoiceBadge({ invoice }: Pick<Props, "invoice">): ReactNode {
  const [label, tone] = statusOf(invoice);
  return <Badge tone={tone}>{label}</Badge>;
}

export function InvoicePeriod({ invoice: { periodStart, periodEnd, issuedAt }, locale }: Props): ReactNode {
  if (!periodStart || !periodEnd) return <LocalDate date={issuedAt} locale={locale} />;
  return (
    <>
      <LocalDate date={periodStart} locale={locale} /> to <LocalDate date={periodEnd} locale={locale} />
    </>
  );
}
