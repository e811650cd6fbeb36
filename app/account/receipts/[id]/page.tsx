import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { BackLink } from "@/components/back-link";
import { Receipt } from "@/components/billing/receipt";
import { Fact } from "@/components/fact";
import { LocalDate } from "@/components/local-date";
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
  return (
    <div className="page max-w-2xl py-10 sm:py-14 print:p-0">
      <div className="print:hidden">
        <BackLink href="/account">Your account</BackLink>
      </div>
      <Receipt
        heading={
          <>
            <h1 className="text-3xl">{paid ? "Receipt" : "Invoice"}</h1>
            <p className="mt-1 text-muted">
              <span className="mr-2">{invoice.number}</span> <InvoiceBadge invoice={invoice} />
            </p>
          </>
        }
        bill={{ ...invoice, lines: invoice.lines as InvoiceLine[] }}
        transactions={invoice.transactions}
        invoiceUrl={invoice.hostedUrl}
        {...{ paid, locale }}
      >
        <Fact label="From">{[site.name, ...invoice.seller].join("\n")}</Fact>
        <Fact label="Billed to">{invoice.buyer.join("\n")}</Fact>
        <Fact label="Issued">
          <LocalDate date={invoice.issuedAt} locale={locale} />
        </Fact>
        <Fact label="Period">
          <InvoicePeriod invoice={invoice} locale={locale} />
        </Fact>
      </Receipt>
    </div>
  );
}
