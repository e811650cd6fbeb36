import { ShoppingBag } from "lucide-react";
import type { ReactNode } from "react";
import { MoneyLines } from "@/components/billing/money-lines";
import { OrderBadge } from "@/components/billing/order-badge";
import { EmptyState } from "@/components/empty-state";
import { Link } from "@/components/link";
import { Pager } from "@/components/pager";
import { Section } from "@/components/section";
import { formatMoney } from "@/lib/money/format-money";
import { listOrders } from "@/lib/orders/list-orders";
import { describeOrder } from "@/lib/orders/order-terms";
import { orNotFound, pageAccount, readerLocale, readQuery, type SearchParams } from "../../request";
import { AccountPage } from "../account-page";

export const metadata = { title: "Your orders" };

export default async function OrdersPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [account, query, locale] = await Promise.all([
    pageAccount("/account/orders"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  const { rows, nextCursor } = await orNotFound(listOrders(account, { limit: 20, cursor: query.cursor }));
  return (
    <AccountPage account={account}>
      <Section title="Orders">
        {rows.length === 0 && (
          <EmptyState icon={ShoppingBag} title="No orders yet">
            Courses, gifts and credits that you buy are listed here, with their receipts.
          </EmptyState>
        )}
        <ul className="divide-y divide-line empty:hidden">
          {rows.map((order) => (
            <li key={order.id} className="grid grid-cols-[1fr_auto] gap-x-4 gap-y-1 py-4 first:pt-0 last:pb-0">
              <p className="flex flex-wrap items-center gap-x-2">
                <Link href={`/account/orders/${order.id}`} className="link">
                  {describeOrder(order)}
                </Link>
                <OrderBadge order={order} />
              </p>
              <p className="font-medium tabular-nums">{formatMoney({ ...order, amount: order.total }, locale)}</p>
              <div className="col-span-2 text-sm text-muted">
                <MoneyLines transactions={order.transactions} locale={locale} />
              </div>
            </li>
          ))}
        </ul>
        <Pager path="/account/orders" query={query} nextCursor={nextCursor} />
      </Section>
    </AccountPage>
  );
}
