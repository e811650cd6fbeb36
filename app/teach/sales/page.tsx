import { Receipt } from "lucide-react";
import type { ReactNode } from "react";
import { OrderBadge } from "@/components/billing/order-badge";
import { button } from "@/components/button";
import { EmptyState } from "@/components/empty-state";
import { LocalDate } from "@/components/local-date";
import { Pager } from "@/components/pager";
import { Section } from "@/components/section";
import { Table, type Column } from "@/components/table";
import { formatMonth } from "@/lib/locale";
import { formatMoney } from "@/lib/money/format-money";
import { describeOrder } from "@/lib/orders/order-terms";
import { listSales, requireSeller } from "@/lib/sales/list-sales";
import { loadStatement, type Figures } from "@/lib/sales/statement";
import { orNotFound, pageInstructor, readerLocale, readQuery, type SearchParams } from "../../request";
import { TeachPage } from "../teach-page";

export const metadata = { title: "Sales" };

const FIGURES = { Sales: "sales", Refunds: "refunds", Disputes: "disputes", Tax: "tax", Net: "net" } as const;

export default async function SalesPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [account, query, locale] = await Promise.all([
    pageInstructor("/teach/sales"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  const seller = await orNotFound(requireSeller(account, query.seller));
  const [{ totals, months, products, unlocks }, sales] = await Promise.all([
    loadStatement(account, seller.id),
    orNotFound(listSales(account, { limit: 25, cursor: query.cursor }, seller.id)),
  ]);
  const money = (amount: number, currency: string): string => formatMoney({ amount, currency }, locale);
  const figures = Object.entries(FIGURES).map(([title, name]): Column<Figures> => ({
    title,
    figure: true,
    cell: (row) => money(row[name], row.currency),
  }));
  return (
    <TeachPage
      title={seller.id === account.id ? "Your sales" : `Sales of ${seller.name || "a deleted account"}`}
      lead="The money goes to this site’s Stripe account, and its operator pays the sellers. Stripe’s fees are not taken off here."
    >
      {totals.length === 0 ? (
        <EmptyState icon={Receipt} title="No sales yet">
          Give a published course a price, and its orders appear here.
        </EmptyState>
      ) : (
        <>
          <Section title="Statement">
            <dl className="flex flex-wrap gap-x-10 gap-y-3">
              {totals.map(({ currency, net }) => (
                <div key={currency}>
                  <dt className="text-sm text-muted">Net in {currency.toUpperCase()}, all time</dt>
                  <dd className="text-2xl font-semibold tabular-nums">{money(net, currency)}</dd>
                </div>
              ))}
            </dl>
            <Table
              label="By month"
              rows={months}
              columns={[{ title: "Month", cell: ({ month }) => formatMonth(month, locale) }, ...figures]}
            />
            <a
              href={`/teach/sales/statement?seller=${seller.id}`}
              download
              className={button("secondary", "justify-self-start")}
            >
              Download as CSV
            </a>
          </Section>
          <Section title="Products">
            <Table
              label="By product"
              rows={products}
              columns={[
                { title: "Product", cell: ({ name }) => name },
                { title: "Sold", figure: true, cell: ({ sold }) => sold },
                ...figures,
              ]}
            />
          </Section>
          <Section title="Orders">
            <Table
              label="Each order"
              rows={sales.rows}
              columns={[
                { title: "Date", cell: ({ paidAt }) => paidAt && <LocalDate date={paidAt} locale={locale} /> },
                { title: "Buyer", cell: ({ buyer }) => buyer.name || "Deleted account" },
                { title: "Order", cell: describeOrder },
                { title: "Status", cell: (order) => <OrderBadge order={order} /> },
                { title: "Amount", figure: true, cell: ({ total, currency }) => money(total, currency) },
              ]}
            />
            <Pager path="/teach/sales" query={query} nextCursor={sales.nextCursor} />
          </Section>
        </>
      )}
      {unlocks.length > 0 && (
        <Section title="Unlocked with credits">
          <Table
            label="Unlocks"
            rows={unlocks}
            columns={[
              { title: "Month", cell: ({ month }) => formatMonth(month, locale) },
              { title: "Course", cell: ({ title }) => title },
              { title: "Learners", figure: true, cell: ({ count }) => count },
              { title: "Credits", figure: true, cell: ({ credits }) => credits },
            ]}
          />
        </Section>
      )}
    </TeachPage>
  );
}
