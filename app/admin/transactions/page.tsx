import { ReceiptText } from "lucide-react";
import type { ReactNode } from "react";
import { TransactionBadge } from "@/components/billing/transaction-badge";
import { EmptyState } from "@/components/empty-state";
import { Link } from "@/components/link";
import { LocalDate } from "@/components/local-date";
import { Notice } from "@/components/notice";
import { Pager } from "@/components/pager";
import { SearchForm } from "@/components/search-form";
import { Table } from "@/components/table";
import { describeDispute } from "@/lib/billing/disputes";
import { listBooks, listDisputesToAnswer } from "@/lib/books/list-books";
import { methodName } from "@/lib/cards/describe-card";
import { formatUtcTime } from "@/lib/locale";
import { formatMoney } from "@/lib/money/format-money";
import { orNotFound, pageAdmin, readerLocale, readQuery, type SearchParams } from "../../request";
import { AdminPage } from "../admin-page";

export const metadata = { title: "Transactions" };

export default async function TransactionsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [admin, query, locale] = await Promise.all([
    pageAdmin("/admin/transactions"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  const [{ rows, nextCursor }, disputes] = await Promise.all([
    orNotFound(listBooks(admin, query.q ?? "", { limit: 50, cursor: query.cursor })),
    listDisputesToAnswer(admin),
  ]);
  const link = (id: string, text: string): ReactNode => (
    <Link href={`/admin/transactions/${id}`} className="link">
      {text}
    </Link>
  );
  return (
    <AdminPage title="Transactions" lead="Every payment, refund and dispute. Open a payment to refund it.">
      {disputes.map(({ stripeId, status, dueAt, payment, ...money }) => (
        <Notice key={stripeId} tone="warning">
          {describeDispute(status)}
          {dueAt && ` by ${formatUtcTime(dueAt, locale)}`}:{" "}
          {link(payment.id, `${formatMoney(money, locale)} for ${payment.description}`)}
        </Notice>
      ))}
      <SearchForm path="/admin/transactions" label="Search by name or email" value={query.q} />
      {rows.length === 0 ? (
        <EmptyState icon={ReceiptText} title="No transactions">
          {query.q ? "Nobody of that name or email has paid." : "They appear here as learners pay."}
        </EmptyState>
      ) : (
        <div className="card py-2 sm:py-3">
          <Table
            label="Transactions"
            rows={rows}
            columns={[
              { title: "For", cell: ({ id, description }) => link(id, description) },
              {
                title: "Amount",
                figure: true,
                cell: ({ kind, amount, currency }) =>
                  formatMoney({ amount: kind === "payment" ? amount : -amount, currency }, locale),
              },
              { title: "Status", cell: (row) => <TransactionBadge {...row} /> },
              { title: "Payer", cell: ({ user }) => (user.name ? user.email : "Deleted account") },
              { title: "Method", cell: methodName },
              { title: "Date", cell: ({ occurredAt }) => <LocalDate date={occurredAt} locale={locale} /> },
            ]}
          />
        </div>
      )}
      <Pager path="/admin/transactions" query={query} nextCursor={nextCursor} />
    </AdminPage>
  );
}
