import { requireAccount, type Actor } from "../accounts/actor";
import { csvStream, moneyCell, timeCell } from "../csv/write-csv";
import { db } from "../db/client";
import { countAttempt } from "../limits/rate-limit";
import { requireSeller } from "./list-sales";
import { movementsOf } from "./statement";

type Line = { id: string; occurredAt: Date; kind: string; orderId: string; description: string; buyer: string } & {
  currency: string;
  amount: number;
  tax: number;
};

const COLUMNS = ["Time (UTC)", "Kind", "Order", "Description", "Buyer", "Currency", "Amount", "Tax", "Net"];
const BATCH = 5000;

/** A line for each movement of money on a seller's orders, in the order in which they were booked. */
export async function statementCsv(actor: Actor, sellerId?: string): Promise<ReadableStream<Uint8Array>> {
  const { id } = await requireSeller(actor, sellerId);
  await countAttempt("exportsPerUser", requireAccount(actor).id);
  return csvStream(COLUMNS, async function* () {
    for (let after: string | undefined = ""; after !== undefined;) {
      const lines: Line[] = await db().$queryRaw`
        SELECT m.*, u.name AS buyer FROM (${movementsOf(id)}) m JOIN "User" u ON u.id = m."buyerId"
        WHERE m.id > ${after} ORDER BY m.id LIMIT ${BATCH}`;
      yield lines.map(({ occurredAt, kind, orderId, description, buyer, currency, amount, tax }) => [
        ...[timeCell(occurredAt), kind, orderId, description, buyer, currency.toUpperCase()],
        ...[amount, tax, amount - tax].map((part) => moneyCell({ amount: part, currency })),
      ]);
      after = lines[BATCH - 1]?.id;
    }
  });
}
