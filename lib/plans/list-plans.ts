import { requireAdmin, type Actor } from "../accounts/actor";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import type { Plan, Price, Prisma } from "../db/generated/client";
import { countLiveByPlan } from "../metrics/tallies";
import { isIdentifier } from "../typed-text";
import { MAX_ORDER } from "./product-metadata";

export type PlanWithPrices = Plan & { prices: Price[] };

export type Offer = Price & { plan: Plan };

const OFFERED = {
  prices: { where: { offered: true }, orderBy: [{ interval: "asc" }, { id: "asc" }] },
} satisfies Prisma.PlanInclude;

const LOWEST_FIRST: Prisma.PlanOrderByWithRelationInput[] = [{ order: "asc" }, { createdAt: "asc" }];

export function listPlansOnSale(): Promise<PlanWithPrices[]> {
  return db().plan.findMany({
    where: { archived: false, prices: { some: { offered: true } } },
    include: OFFERED,
    orderBy: LOWEST_FIRST,
  });
}

/** The currency of the site's first price. Unlike the prices on offer, that does not change with an edit. */
export async function homeCurrency(): Promise<string> {
  return (await db().price.findFirst({ orderBy: { id: "asc" } }))?.currency ?? "usd";
}

/** A price that can be bought now, with its plan. */
export async function findOffer(priceId: unknown): Promise<Offer | null> {
  if (!isIdentifier(priceId)) return null;
  return db().price.findUnique({
    where: { id: priceId, offered: true, plan: { archived: false } },
    include: { plan: true },
  });
}

export async function listAllPlans(actor: Actor): Promise<(PlanWithPrices & { subscribers: number })[]> {
  requireAdmin(actor);
  const [plans, live] = await Promise.all([
    db().plan.findMany({ include: OFFERED, orderBy: LOWEST_FIRST }),
    countLiveByPlan(),
  ]);
  return plans.map((plan) => ({ ...plan, subscribers: live.get(plan.id) ?? 0 }));
}

export async function findPlanToEdit(actor: Actor, id: string): Promise<PlanWithPrices> {
  requireAdmin(actor);
  const plan = isIdentifier(id) && (await db().plan.findUnique({ where: { id }, include: OFFERED }));
  if (!plan) throw new BursarError("not_found", "There is no such plan.");
  return plan;
}

/** The order that puts a new plan above all others. */
export async function nextOrder(): Promise<number> {
  const { _max } = await db().plan.aggregate({ _max: { order: true } });
  return Math.min(MAX_ORDER, (_max.order ?? 0) + 1);
}

/** All plans, archived ones too, lowest first. */
export function listPlanNames(): Promise<Pick<Plan, "id" | "name">[]> {
  return db().plan.findMany({ select: { id: true, name: true }, orderBy: LOWEST_FIRST });
}
