import type { ComponentProps, ReactNode } from "react";
import type { Transaction } from "@/lib/db/generated/client";
import { PrintButton } from "../print-button";
import { BillTable } from "./bill-table";
import { MoneyLines } from "./money-lines";

type Props = Pick<ComponentProps<typeof BillTable>, "bill" | "locale"> & {
  heading: ReactNode;
  paid: boolean;
  transactions: Transaction[];
  /** Stripe's own page for it, if it is an invoice. */
  invoiceUrl?: string | null;
  /** Its facts. */
  children: ReactNode;
};

/** The printable record of an invoice or an order. */
export function Receipt({ heading, bill, paid, transactions, invoiceUrl, locale, children }: Props): ReactNode {
  const links = {
    "Stripe’s invoice": invoiceUrl,
    "Stripe’s receipt": transactions.find((one) => one.receiptUrl)?.receiptUrl,
  };
  return (
    <>
      <article className="card grid gap-6 print:border-0 print:shadow-none">
        <div>{heading}</div>
        <dl className="grid gap-6 text-sm sm:grid-cols-2 print:grid-cols-2">{children}</dl>
        <BillTable bill={bill} dueLabel={paid ? "Amount paid" : "Amount"} locale={locale} />
        <div className="text-sm text-muted empty:hidden">
          <MoneyLines transactions={transactions} locale={locale} />
        </div>
      </article>
      <div className="mt-6 flex flex-wrap items-center gap-5 text-sm print:hidden">
        <PrintButton />
        {Object.entries(links).map(
          ([label, url]) =>
            url && (
              <a key={label} href={url} className="link">
                {label}
              </a>
            ),
        )}
      </div>
    </>
  );
}
