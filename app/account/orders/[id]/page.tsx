import type { ReactNode } from "react";
import { BackLink } from "@/components/back-link";
import { OrderBadge } from "@/components/billing/order-badge";
import { Receipt } from "@/components/billing/receipt";
import { Fact } from "@/components/fact";
import { findOrder } from "@/lib/orders/list-orders";
import { describeOrder } from "@/lib/orders/order-terms";
import { invoiceCustomFields } from "@/lib/site/invoice-custom-fields";
import { currentSite, orNotFound, pageAccount, readerLocale } from "../../../request";
import { GiftCodes } from "./gift-codes";
import { OrderOutcome } from "./order-outcome";

export const metadata = { title: "Your order" };

export default async function OrderPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  const account = await pageAccount(`/account/orders/${id}`);
  const [order, site, locale] = await Promise.all([orNotFound(findOrder(account, id)), currentSite(), readerLocale()]);
  const { paidAt, unitAmount, quantity, transactions } = order;
  const lines = [{ description: describeOrder(order), amount: unitAmount * quantity }];
  return (
    <div className="page grid max-w-2xl grid-cols-1 gap-6 py-10 sm:py-14 print:p-0">
      <div className="print:hidden">
        <BackLink href="/account/orders">Your orders</BackLink>
        <OrderOutcome order={order} locale={locale} />
      </div>
      {order.codes.length > 0 && <GiftCodes order={order} locale={locale} />}
      <div>
        <Receipt
          heading={
            <>
              <h2 className="text-xl">{paidAt ? "Receipt" : "Order"}</h2>
              <p className="mt-1 text-sm text-muted">
                <span className="mr-2">{order.id}</span> <OrderBadge order={order} />
              </p>
            </>
          }
          bill={{ ...order, lines, discount: 0, credit: 0 }}
          paid={paidAt !== null}
          {...{ transactions, locale }}
        >
          <Fact label="From">
            {[site.name, ...invoiceCustomFields(site).map(({ name, value }) => `${name}: ${value}`)].join("\n")}
          </Fact>
          <Fact label="Billed to">{`${account.name}\n${account.email}`}</Fact>
        </Receipt>
      </div>
    </div>
  );
}
