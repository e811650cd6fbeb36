import { requireAccount, requireAdmin, type Actor } from "../accounts/actor";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import type { Prisma } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";
import { NEWEST_FIRST, WITH_PARTIES } from "../orders/list-orders";
import { PUBLIC_USER } from "../products/list-products";
import { isIdentifier } from "../typed-text";

export type Seller = { id: string; name: string };

export type Sale = Prisma.OrderGetPayload<{ include: typeof WITH_PARTIES }>;

/** The caller. An admin, who has to pay the sellers, may name another. */
export async function requireSeller(actor: Actor, id?: string): Promise<Seller> {
  const account = requireAccount(actor);
  if (!id || id === account.id) return { id: account.id, name: account.name };
  const seller =
    account.role === "admin" && isIdentifier(id) && (await db().user.findUnique({ where: { id }, ...PUBLIC_USER }));
  if (!seller) throw new BursarError("not_found", "There is no such seller.");
  return seller;
}

/** The orders of a seller's products that were paid at some time, newest first. */
export async function listSales(actor: Actor, page: PageRequest, sellerId?: string): Promise<Page<Sale>> {
  const where = { product: { sellerId: (await requireSeller(actor, sellerId)).id }, paidAt: { not: null } };
  return readPage(page, (window) =>
    db().order.findMany({ where, include: WITH_PARTIES, orderBy: NEWEST_FIRST, ...window }),
  );
}

/** Everyone who has a product, or a course that credits can unlock. */
export function listSellers(actor: Actor): Promise<Seller[]> {
  requireAdmin(actor);
  return db().$queryRaw`
    SELECT id, name FROM "User" WHERE id IN (
      SELECT "sellerId" FROM "Product"
      UNION SELECT "authorId" FROM "Course" c WHERE EXISTS (SELECT FROM "Enrolment" WHERE "courseId" = c.id)
    ) ORDER BY name`;
}
