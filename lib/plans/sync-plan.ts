import type Stripe from "stripe";
import type { Tx } from "../db/client";
import type { Plan } from "../db/generated/client";
import { withLock } from "../db/with-lock";
import { loadSite } from "../site/site";
import { stripe } from "../stripe/client";
import { unlessMissing } from "../stripe/errors";
import { nextOrder } from "./list-plans";
import { planPrices } from "./offered-prices";
import { fromMetadata, isMarkedFor } from "./product-metadata";

export function withPlanLock<T>(stripeProductId: string, work: (tx: Tx) => Promise<T>): Promise<T> {
  return withLock(`plan:${stripeProductId}`, work);
}

/** Newest first. Stripe lists archived prices only when asked for them alone. */
export async function readPrices(product: string): Promise<Stripe.Price[]> {
  const list = (active: boolean): Promise<Stripe.Price[]> =>
    Array.fromAsync(stripe().prices.list({ product, active, limit: 100 }));
  return [...(await list(true)), ...(await list(false))].sort((a, b) => b.created - a.created);
}

/**
 * The one writer of plans and prices: copies a product from Stripe. Call it under `withPlanLock`. Returns null for a
 * product that is not this site's.
 */
export async function syncPlan(tx: Tx, stripeProductId: string): Promise<Plan | null> {
  const known = await tx.plan.findUnique({ where: { stripeProductId } });
  const product = await unlessMissing(stripe().products.retrieve(stripeProductId));
  if (!product) return known && tx.plan.update({ where: { stripeProductId }, data: { archived: true } });
  if (!known && !isMarkedFor((await loadSite()).marker, product)) return null;
  const prices = planPrices(await readPrices(stripeProductId));

  const extras = fromMetadata(product.metadata);
  const fields = {
    name: product.name,
    description: product.description ?? "",
    features: product.marketing_features.flatMap(({ name }) => name ?? []),
    archived: !product.active,
    order: extras.order ?? known?.order ?? (await nextOrder()),
    trialDays: extras.trialDays ?? known?.trialDays ?? 0,
    highlighted: extras.highlighted ?? known?.highlighted ?? false,
  };
  const plan = await tx.plan.upsert({
    where: { stripeProductId },
    create: { stripeProductId, ...fields },
    update: fields,
  });

  await tx.price.updateMany({ where: { planId: plan.id }, data: { offered: false } });
  for (const { active, ...price } of prices.toReversed()) {
    await tx.price.upsert({
      where: { stripeId: price.stripeId },
      create: { ...price, planId: plan.id },
      update: price,
    });
  }
  return plan;
}
