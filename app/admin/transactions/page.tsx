import type { ReactNode } from "react";
import { TransactionBadge } from "@/components/billing/transaction-badge";
import { labelsOf } from "@/components/filter-form";
import { Link } from "@/components/link";
import { LocalDate } from "@/components/local-date";
import { Notice } from "@/components/notice";
import { describeDispute } from "@/lib/billing/disputes";
import { listAllTransactions, listDisputesToAnswer } from "@/lib/books/list-books";
import { methodName } from "@/lib/cards/describe-card";
import { TransactionKind, TransactionStatus } from "@/lib/db/generated/enums";
import { formatUtcTime } from "@/lib/locale";
import { listCurrencies } from "@/lib/metrics/load-dashboard";
import { formatMoney } from "@/lib/money/format-money";
import { pageAdmin, readerLocale, readQuery, type SearchParams } from "../../request";
import { AdminPage } from "../admin-page";
import { bookFilters } from "../book-filters";
import { FilteredList, MemberLink } from "../filtered-list";

export const metadata = { title: "Transactions" };

function link(id: string, text: string): ReactNode {
  return (
    <Link href={`/admin/transactions/${id}`} className="link">
      {text}
    </Link>
  );
}

export default async function TransactionsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [admin, query, locale] = await Promise.all([
    pageAdmin("/admin/transactions"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  const [disputes, currencies] = await Promise.all([listDisputesToAnswer(admin), listCurrencies(admin)]);
  return (
    <AdminPage title="Transactions" lead="Every payment, refund and dispute. Open a payment to refund it.">
      {disputes.map(({ stripeId, status, dueAt, payment, ...money }) => (
        <Notice key={stripeId} tone="warning">
          {describeDispute(status)}
          {dueAt && ` by ${formatUtcTime(dueAt, locale)}`}:{" "}
          {link(payment.id, `${formatMoney(money, locale)} for ${payment.description}`)}
        </Notice>
      ))}
      <FilteredList
        path="/admin/transactions"
        noun="transactions"
        exports
        query={query}
        filters={bookFilters(currencies, [
          { name: "kind", label: "Kind", choices: labelsOf(Object.values(TransactionKind)) },
          { name: "status", label: "Status", choices: labelsOf(Object.values(TransactionStatus)) },
        ])}
        list={(filters, page) => listAllTransactions(admin, filters, page)}
        columns={[
          { title: "For", cell: ({ id, description }) => link(id, description) },
          {
            title: "Amount",
            figure: true,
            cell: ({ kind, amount, currency }) =>
              formatMoney({ amount: kind === "payment" ? amount : -amount, currency }, locale),
          },
          { title: "Status", cell: (row) => <TransactionBadge {...row} /> },
          { title: "Payer", cell: ({ user }) => <MemberLink member={user} /> },
          { title: "Method", cell: methodName },
          { title: "Date", cell: ({ occurredAt }) => <LocalDate date={occurredAt} locale={locale} /> },
        ]}
      />
    </AdminPage>
  );
}
