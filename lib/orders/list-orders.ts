import { requireAccount, type Actor } from "../accounts/actor";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import type { Prisma } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";
import { PUBLIC_USER, WITH_SELLER } from "../products/list-products";
import { isIdentifier } from "../typed-text";

export const WITH_PARTIES = { buyer: PUBLIC_USER, product: { include: WITH_SELLER } } satisfies Prisma.OrderInclude;

export const NEWEST_FIRST: Prisma.OrderOrderByWithRelationInput[] = [{ createdAt: "desc" }, { id: "desc" }];

/** Only the buyer sees an order's codes and how it was paid. */
const FOR_BUYER = {
  ...WITH_PARTIES,
  codes: { orderBy: { code: "asc" } },
  transactions: { orderBy: [{ occurredAt: "asc" }, { id: "asc" }] },
} satisfies Prisma.OrderInclude;

export type OwnOrder = Prisma.OrderGetPayload<{ include: typeof FOR_BUYER }>;

/** What the caller bought, newest first. */
export function listOrders(actor: Actor, page: PageRequest): Promise<Page<OwnOrder>> {
  const where = { buyerId: requireAccount(actor).id };
  return readPage(page, (window) =>
    db().order.findMany({ where, include: FOR_BUYER, orderBy: NEWEST_FIRST, ...window }),
  );
}

export async function findOrder(actor: Actor, id: string): Promise<OwnOrder> {
  const { id: buyerId } = requireAccount(actor);
  const order = isIdentifier(id) && (await db().order.findUnique({ where: { id, buyerId }, include: FOR_BUYER }));
  if (!order) throw new BursarError("not_found", "You have no such order.");
  return order;
}
