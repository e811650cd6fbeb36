import { ReceiptText } from "lucide-react";
import type { ReactNode } from "react";
import { MoneyLines } from "@/components/billing/money-lines";
import { EmptyState } from "@/components/empty-state";
import { Link } from "@/components/link";
import { Section } from "@/components/section";
import type { InvoiceWithMoney } from "@/lib/billing/history";
import { chargeOf } from "@/lib/billing/sync/invoice-to-rows";
import { formatMoney } from "@/lib/money/format-money";
import { InvoiceBadge, InvoicePeriod } from "./invoice-status";

function Row({ invoice, locale }: { invoice: InvoiceWithMoney; locale: string }): ReactNode {
  const { id, description, status, discount, tax, currency } = invoice;
  const money = (amount: number): string => formatMoney({ amount, currency }, locale);
  return (
    <li className="grid grid-cols-[1fr_auto] gap-x-4 gap-y-1 py-4 first:pt-0 last:pb-0">
      <p className="flex flex-wrap items-center gap-x-2 font-medium">
        {description} <InvoiceBadge invoice={invoice} />
      </p>
      <p className="text-right font-medium tabular-nums">{formatMoney(chargeOf(invoice), locale)}</p>
      <div className="text-sm text-muted">
        <p>
          <InvoicePeriod invoice={invoice} locale={locale} />
          {discount > 0 && ` · ${money(discount)} discount`}
          {tax > 0 && ` · ${money(tax)} tax`}
        </p>
        <MoneyLines transactions={invoice.transactions} locale={locale} />
      </div>
      <Link href={`/account/receipts/${id}`} className="link self-start justify-self-end text-sm">
        {status === "paid" ? "Receipt" : "Invoice"}
      </Link>
    </li>
  );
}

type Props = { invoices: InvoiceWithMoney[]; page: number; hasMore: boolean; locale: string };

export function HistorySection({ invoices, page, hasMore, locale }: Props): ReactNode {
  return (
    <Section title="Payment history">
      {invoices.length === 0 ? (
        <EmptyState icon={ReceiptText} title={page === 1 ? "No payments yet" : "No older payments"}>
          Each payment is listed here, with its receipt.
        </EmptyState>
      ) : (
        <ul className="divide-y divide-line">
          {invoices.map((invoice) => (
            <Row key={invoice.id} invoice={invoice} locale={locale} />
          ))}
        </ul>
      )}
      <div className="flex justify-between text-sm empty:hidden">
        {page > 1 && (
          <Link href={`/account?page=${page - 1}`} scroll={false} className="link">
            Newer payments
          </Link>
        )}
        {hasMore && (
          <Link href={`/account?page=${page + 1}`} scroll={false} className="link ml-auto">
            Older payments
          </Link>
        )}
      </div>
    </Section>
  );
}
