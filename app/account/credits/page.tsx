import type { ReactNode } from "react";
import { button } from "@/components/button";
import { Link } from "@/components/link";
import { LocalDate } from "@/components/local-date";
import { Notice } from "@/components/notice";
import { Pager } from "@/components/pager";
import { Section } from "@/components/section";
import { Table } from "@/components/table";
import { creditBalance, listCreditEntries } from "@/lib/credits/ledger";
import type { CreditReason } from "@/lib/db/generated/enums";
import { formatMoney } from "@/lib/money/format-money";
import { listProductsOnSale } from "@/lib/products/list-products";
import { countOf } from "@/lib/typed-text";
import { orNotFound, pageAccount, readerLocale, readQuery, type SearchParams } from "../../request";
import { AccountPage } from "../account-page";

export const metadata = { title: "Your credits" };

const REASONS: Record<CreditReason, string> = {
  purchase: "Bought",
  unlock: "Unlocked",
  refund: "Refunded",
  dispute: "Disputed",
  restored: "Restored",
};

export default async function CreditsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [account, query, locale] = await Promise.all([
    pageAccount("/account/credits"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  const [balance, ledger, packs] = await Promise.all([
    creditBalance(account),
    orNotFound(listCreditEntries(account, { limit: 20, cursor: query.cursor })),
    listProductsOnSale({ limit: 100 }, "credits"),
  ]);
  return (
    <AccountPage account={account}>
      <Section title="Your credits">
        <p className="text-2xl font-semibold">{countOf(balance, "credit")}</p>
        {balance < 0 && (
          <Notice tone="warning">
            Credits that you had spent were refunded or disputed. The last courses that they unlocked are closed until
            your balance is back at zero.
          </Notice>
        )}
        <p className="text-muted">
          Credits unlock courses that have a credit price, and do not expire.
          {packs.rows.length === 0 && " None are on sale at the moment."}
        </p>
        <ul className="divide-y divide-line empty:hidden">
          {packs.rows.map((pack) => (
            <li key={pack.id} className="flex flex-wrap items-center justify-between gap-3 py-3 last:pb-0">
              <p>
                <span className="font-medium">{pack.name}</span>
                <span className="block text-sm text-muted">{countOf(pack.credits ?? 0, "credit")}</span>
              </p>
              <Link href={`/buy/${pack.id}`} className={button("secondary")}>
                <span>
                  Buy <span className="sr-only">{pack.name}</span> for {formatMoney(pack, locale, { short: true })}
                </span>
              </Link>
            </li>
          ))}
        </ul>
      </Section>
      {ledger.rows.length > 0 && (
        <Section title="Ledger">
          <Table
            label="Entries"
            rows={ledger.rows}
            columns={[
              { title: "Date", cell: ({ createdAt }) => <LocalDate date={createdAt} locale={locale} /> },
              { title: "What", cell: ({ reason, description }) => `${REASONS[reason]}: ${description}` },
              {
                title: "Credits",
                figure: true,
                cell: ({ credits }) => credits.toLocaleString(locale, { signDisplay: "always" }),
              },
            ]}
          />
          <Pager path="/account/credits" query={query} nextCursor={ledger.nextCursor} />
        </Section>
      )}
    </AccountPage>
  );
}
