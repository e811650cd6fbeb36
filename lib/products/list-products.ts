import { requireAccount, type Actor } from "../accounts/actor";
import { db } from "../db/client";
import type { Prisma, ProductKind } from "../db/generated/client";
import { readPage, type Page, type PageRequest } from "../db/read-page";
import { isIdentifier } from "../typed-text";

/** All that one user may know of another. */
export const PUBLIC_USER = { select: { id: true, name: true } } as const;

export const WITH_SELLER = {
  seller: PUBLIC_USER,
  course: { select: { slug: true, published: true } },
} satisfies Prisma.ProductInclude;

export type ProductWithSeller = Prisma.ProductGetPayload<{ include: typeof WITH_SELLER }>;

const ON_SALE = {
  archived: false,
  OR: [{ kind: "credits" }, { course: { published: true } }],
} satisfies Prisma.ProductWhereInput;

export function isOnSale({ archived, kind, course }: ProductWithSeller): boolean {
  return !archived && (kind === "credits" || Boolean(course?.published));
}

function list(where: Prisma.ProductWhereInput, page: PageRequest): Promise<Page<ProductWithSeller>> {
  return readPage(page, (window) =>
    db().product.findMany({ where, include: WITH_SELLER, orderBy: { id: "asc" }, ...window }),
  );
}

export function listProductsOnSale(page: PageRequest, kind?: ProductKind): Promise<Page<ProductWithSeller>> {
  return list({ ...ON_SALE, kind }, page);
}

export async function findProductOnSale(id: string): Promise<ProductWithSeller | null> {
  return isIdentifier(id) ? db().product.findUnique({ where: { id, ...ON_SALE }, include: WITH_SELLER }) : null;
}

/** What the caller sells or has sold. */
export function listOwnProducts(actor: Actor, page: PageRequest): Promise<Page<ProductWithSeller>> {
  return list({ sellerId: requireAccount(actor).id }, page);
}

/** The products of the caller's paid orders, each once. */
export function listBoughtProducts(actor: Actor, page: PageRequest): Promise<Page<ProductWithSeller>> {
  return list({ orders: { some: { buyerId: requireAccount(actor).id, status: "paid" } } }, page);
}
