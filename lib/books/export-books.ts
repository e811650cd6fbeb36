import { requireAdmin, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { methodName } from "../cards/describe-card";
import { csvStream, moneyCell, timeCell, type Cell } from "../csv/write-csv";
import { db } from "../db/client";
import { countAttempt } from "../limits/rate-limit";
import { orderFilter, transactionFilter } from "./book-filters";
import { findOrders, findTransactions, type BookedOrder, type BookedTransaction, type Payer } from "./list-books";

const BATCH = 2000;

type Columns<Row> = Record<string, (row: Row) => Cell>;

const emailOf = ({ email, deletedAt }: Payer): string | null => (deletedAt ? null : email);

/** Negative for money that leaves. */
function signed({ kind, amount }: BookedTransaction): number {
  return kind === "payment" ? amount : -amount;
}

/** What has reached the account or left it. A refund or a dispute takes its money while it is still pending. */
function moved(row: BookedTransaction): number {
  return row.status === "succeeded" || (row.status === "pending" && row.kind !== "payment") ? signed(row) : 0;
}

function taxOf(row: BookedTransaction): number {
  const { tax = 0, total = 0 } = row.invoice ?? row.order ?? {};
  return total ? Math.sign(moved(row)) * Math.round((Math.abs(moved(row)) * tax) / total) : 0;
}

const TRANSACTION_COLUMNS: Columns<BookedTransaction> = {
  "Time (UTC)": ({ occurredAt }) => timeCell(occurredAt),
  Kind: ({ kind }) => kind,
  Status: ({ status }) => status,
  Currency: ({ currency }) => currency.toUpperCase(),
  Amount: (row) => moneyCell({ ...row, amount: signed(row) }),
  Moved: (row) => moneyCell({ ...row, amount: moved(row) }),
  Tax: (row) => moneyCell({ ...row, amount: taxOf(row) }),
  Description: ({ description }) => description,
  Name: ({ user }) => user.name,
  Email: ({ user }) => emailOf(user),
  Method: methodName,
  Invoice: ({ invoice }) => invoice?.number ?? null,
  Order: ({ orderId }) => orderId,
  "Stripe id": ({ stripeId }) => stripeId,
  "Stripe payment": ({ stripePaymentId }) => stripePaymentId,
};

const ORDER_COLUMNS: Columns<BookedOrder> = {
  "Time (UTC)": ({ createdAt }) => timeCell(createdAt),
  Order: ({ id }) => id,
  Status: ({ status }) => status,
  Product: ({ name }) => name,
  Kind: ({ product, gift }) => (gift ? "gift" : product.kind),
  Quantity: ({ quantity }) => quantity,
  Currency: ({ currency }) => currency.toUpperCase(),
  Price: ({ unitAmount: amount, currency }) => moneyCell({ amount, currency }),
  Tax: ({ tax: amount, currency }) => moneyCell({ amount, currency }),
  Total: ({ total: amount, currency }) => moneyCell({ amount, currency }),
  Refunded: ({ refunded: amount, currency }) => moneyCell({ amount, currency }),
  Name: ({ buyer }) => buyer.name,
  Email: ({ buyer }) => emailOf(buyer),
  Seller: ({ product }) => product.seller.name,
  "Stripe payment": ({ stripePaymentId }) => stripePaymentId,
};

/** `after` reads the rows that follow the given one. */
function stream<Row>(columns: Columns<Row>, after: (last?: Row) => Promise<Row[]>): ReadableStream<Uint8Array> {
  return csvStream(Object.keys(columns), async function* () {
    for (let rows = await after(); rows.length > 0; rows = rows.length < BATCH ? [] : await after(rows.at(-1))) {
      yield rows.map((row) => Object.values(columns).map((cell) => cell(row)));
    }
  });
}

async function allow(actor: Actor, action: string, filters: Record<string, unknown>): Promise<void> {
  const admin = requireAdmin(actor);
  await countAttempt("exportsPerUser", admin.id);
  // A search can be a person's name, which the log could not erase.
  const { kind, status, currency, from, to, q } = filters;
  await recordAction(db(), admin, { action, after: { kind, status, currency, from, to, searched: q && "yes" } });
}

export async function exportTransactions(
  actor: Actor,
  filters: Record<string, unknown>,
): Promise<ReadableStream<Uint8Array>> {
  requireAdmin(actor);
  const where = transactionFilter(filters);
  await allow(actor, "Exported transactions", filters);
  return stream(TRANSACTION_COLUMNS, (last) => {
    const older = last
      ? [
          { occurredAt: { lte: last.occurredAt } },
          { OR: [{ occurredAt: { lt: last.occurredAt } }, { id: { lt: last.id } }] },
        ]
      : [];
    return findTransactions({ AND: [where, ...older] }, { take: BATCH });
  });
}

export async function exportOrders(
  actor: Actor,
  filters: Record<string, unknown>,
): Promise<ReadableStream<Uint8Array>> {
  requireAdmin(actor);
  const where = orderFilter(filters);
  await allow(actor, "Exported orders", filters);
  return stream(ORDER_COLUMNS, (last) => {
    const older = last
      ? [
          { createdAt: { lte: last.createdAt } },
          { OR: [{ createdAt: { lt: last.createdAt } }, { id: { lt: last.id } }] },
        ]
      : [];
    return findOrders({ AND: [where, ...older] }, { take: BATCH });
  });
}
