import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { BackLink } from "@/components/back-link";
import { BillTable } from "@/components/billing/bill-table";
import { MoneyLines } from "@/components/billing/money-lines";
import { Fact } from "@/components/fact";
import { LocalDate } from "@/components/local-date";
import { PrintButton } from "@/components/print-button";
import { findInvoice } from "@/lib/billing/history";
import type { InvoiceLine } from "@/lib/billing/sync/invoice-to-rows";
import { currentSite, pageAccount, readerLocale } from "../../../request";
import { InvoiceBadge, InvoicePeriod } from "../../invoice-status";

export const metadata = { title: "Receipt" };

export default async function ReceiptPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  const invoice = (await findInvoice(await pageAccount(`/account/receipts/${id}`), id)) ?? notFound();
  const [locale, site] = await Promise.all([readerLocale(), currentSite()]);
  const paid = invoice.status === "paid";
  const receiptUrl = invoice.transactions.find((one) => one.receiptUrl)?.receiptUrl;
  return (
    <div className="page max-w-2xl py-10 sm:py-14 print:p-0">
      <div className="print:hidden">
        <BackLink href="/account">Your account</BackLink>
      </div>
      <article className="card grid gap-8 print:border-0 print:shadow-none">
        <div>
          <h1 className="text-3xl">{paid ? "Receipt" : "Invoice"}</h1>
          <p className="mt-1 text-muted">
            <span className="mr-2">{invoice.number}</span> <InvoiceBadge invoice={invoice} />
          </p>
        </div>
        <dl className="grid gap-6 text-sm sm:grid-cols-2 print:grid-cols-2">
          <Fact label="From">{[site.name, ...invoice.seller].join("\n")}</Fact>
          <Fact label="Billed to">{invoice.buyer.join("\n")}</Fact>
          <Fact label="Issued">
            <LocalDate date={invoice.issuedAt} locale={locale} />
          </Fact>
          <Fact label="Period">
            <InvoicePeriod invoice={invoice} locale={locale} />
          </Fact>
        </dl>
        <BillTable
          bill={{ ...invoice, lines: invoice.lines as InvoiceLine[] }}
          dueLabel={paid ? "Amount paid" : "Amount"}
          locale={locale}
        />
        <div className="text-sm text-muted empty:hidden">
          <MoneyLines transactions={invoice.transactions} locale={locale} />
        </div>
      </article>
      <div className="mt-6 flex flex-wrap items-center gap-5 text-sm print:hidden">
        <PrintButton />
        {invoice.hostedUrl && (
          <a href={invoice.hostedUrl} className="link">
            Stripe’s invoice
          </a>
        )}
        {receiptUrl && (
          <a href={receiptUrl} className="link">
            Stripe’s receipt
          </a>
        )}
      </div>
    </div>
  );
}
