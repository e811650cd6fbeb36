import { requireAdmin, type Actor } from "../../accounts/actor";
import { db } from "../../db/client";
import type { Import, ImportedCustomer, ImportOutcome } from "../../db/generated/client";
import { countOf } from "../../typed-text";
import { readImport, type StripeImport } from "./stripe-import";

export type Report = StripeImport & {
  /** How many customers had each outcome, and how many have none yet. */
  counts: Record<ImportOutcome | "waiting", number>;
  customers: number;
  subscriptions: number;
};

export async function reportOn(importId: string): Promise<Report> {
  const run = await readImport(importId);
  const groups = await db().importedCustomer.groupBy({
    by: "outcome",
    where: { importId },
    _count: true,
    _sum: { ours: true },
  });
  const counts = { created: 0, matched: 0, left_out: 0, conflict: 0, waiting: 0 };
  let [customers, subscriptions] = [0, 0];
  for (const { outcome, _count, _sum } of groups) {
    counts[outcome ?? "waiting"] = _count;
    customers += _count;
    if (outcome === "created" || outcome === "matched") subscriptions += _sum.ours ?? 0;
  }
  return { ...run, counts, customers, subscriptions };
}

export function listConflicts(importId: string, take?: number): Promise<ImportedCustomer[]> {
  return db().importedCustomer.findMany({
    where: { importId, outcome: "conflict" },
    orderBy: [{ email: "asc" }, { stripeId: "asc" }],
    take,
  });
}

const MOST_CONFLICTS_SHOWN = 500;

export async function findReport(actor: Actor, importId: string): Promise<Report & { conflicts: ImportedCustomer[] }> {
  requireAdmin(actor);
  return { ...(await reportOn(importId)), conflicts: await listConflicts(importId, MOST_CONFLICTS_SHOWN) };
}

export function listImports(actor: Actor): Promise<Import[]> {
  requireAdmin(actor);
  return db().import.findMany({ orderBy: { id: "desc" }, take: 20 });
}

export function describeProgress({ progress: { step }, counts, customers }: Report): string {
  if (step === "products") return "Adopting the products";
  if (step === "members")
    return `${(customers - counts.waiting).toLocaleString("en-US")} of ${countOf(customers, "customer")} done`;
  return `Listing ${step}: ${countOf(customers, "customer")} so far`;
}

/** What it came to, or for a dry run would come to. */
export function describeOutcome({ counts, subscriptions, options }: Report): Record<string, number> {
  return {
    Plans: options.products.length,
    "New members": counts.created,
    "Members who were here already": counts.matched,
    Subscriptions: subscriptions,
    "Customers left out, with nothing on these plans": counts.left_out,
    "Customers with a conflict": counts.conflict,
  };
}
