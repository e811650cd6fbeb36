import { Hono } from "hono";
import { html } from "hono/html";
import type { Account } from "../billing/account";
import { lookUp, noSuch } from "../billing/errors";
import { invoicePaidBy } from "../billing/invoices/invoices";
import { idOf } from "../state/records";
import { describeMethod } from "./checkout-methods";
import { formatsFor } from "./formats";
import { lineFacts } from "./invoice";
import { badge, fact, page } from "./layout";

export function receiptPages(account: Account): Hono {
  const { store } = account;
  return new Hono().get("/:id", (c) => {
    const charge = lookUp(account, "charge", c.req.param("id"));
    if (!charge.paid || !charge.payment_intent) throw noSuch("charge", charge.id, "id", 404);

    const formats = formatsFor(c);
    const paid = formats.money(charge.amount, charge.currency);
    const refunded = charge.amount_refunded > 0 && formats.money(charge.amount_refunded, charge.currency);
    const invoice = invoicePaidBy(account, idOf(charge.payment_intent));
    const method = store.get("payment_method", charge.payment_method);
    return page(
      c,
      "Receipt",
      html`<div class="card narrow">
        <div class="spread">
          <h1>Receipt</h1>
          ${refunded ? badge(charge.refunded ? "Refunded" : "Partly refunded", "waiting") : badge("Paid", "good")}
        </div>
        <p class="figure">${paid}</p>
        <dl class="facts">
          ${fact("Date", formats.dateTime(charge.created))}
          ${fact(method.card ? "Card" : "Paid with", describeMethod(method))}
          ${invoice ? lineFacts(invoice, formats) : charge.description && fact("For", charge.description)}
          ${fact("Amount paid", paid, "total")} ${refunded && fact("Amount refunded", refunded, "total")}
        </dl>
        ${invoice && html`<p><a href="${invoice.hosted_invoice_url}">View invoice ${invoice.number}</a></p>`}
      </div>`,
    );
  });
}
