import type { ReactNode } from "react";
import { OrderBadge } from "@/components/billing/order-badge";
import { labelsOf } from "@/components/filter-form";
import { Link } from "@/components/link";
import { LocalDate } from "@/components/local-date";
import { listAllOrders } from "@/lib/books/list-books";
import { OrderStatus } from "@/lib/db/generated/enums";
import { listCurrencies } from "@/lib/metrics/load-dashboard";
import { formatMoney } from "@/lib/money/format-money";
import { describeOrder } from "@/lib/orders/order-terms";
import { pageAdmin, readerLocale, readQuery, type SearchParams } from "../../request";
import { AdminPage } from "../admin-page";
import { bookFilters } from "../book-filters";
import { FilteredList, MemberLink } from "../filtered-list";

export const metadata = { title: "Orders" };

export default async function AllOrdersPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [admin, query, locale] = await Promise.all([
    pageAdmin("/admin/orders"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  return (
    <AdminPage title="Orders" lead="Courses, gifts and credits that were bought, or that someone tried to buy.">
      <FilteredList
        path="/admin/orders"
        noun="orders"
        exports
        query={query}
        filters={bookFilters(await listCurrencies(admin), [
          { name: "status", label: "Status", choices: labelsOf(Object.values(OrderStatus)) },
        ])}
        list={(filters, page) => listAllOrders(admin, filters, page)}
        columns={[
          {
            title: "Order",
            cell: (order) => (
              <Link href={`/admin/transactions/${order.transactions[0]?.id}`} className="link">
                {describeOrder(order)}
              </Link>
            ),
          },
          {
            title: "Total",
            figure: true,
            cell: ({ total: amount, currency }) => formatMoney({ amount, currency }, locale),
          },
          { title: "Status", cell: (order) => <OrderBadge order={order} /> },
          { title: "Buyer", cell: ({ buyer }) => <MemberLink member={buyer} /> },
          { title: "Seller", cell: ({ product }) => product.seller.name },
          { title: "Date", cell: ({ createdAt }) => <LocalDate date={createdAt} locale={locale} /> },
        ]}
      />
    </AdminPage>
  );
}
