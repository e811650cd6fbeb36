import type Stripe from "stripe";
import type { Tx } from "../db/client";
import { loadSite } from "../site/site";
import { stripe } from "./client";
import type { Change } from "./set-up-endpoint";
import { writeOnce } from "./write-once";

// Plans are changed and paused on the site, which quotes the price first and knows which changes wait for the period's end.
const FEATURES = {
  customer_update: { enabled: true, allowed_updates: ["address", "email", "name", "phone", "tax_id"] },
  invoice_history: { enabled: true },
  payment_method_update: { enabled: true },
  subscription_cancel: { enabled: true, mode: "at_period_end" },
  subscription_update: { enabled: false },
} satisfies Stripe.BillingPortal.ConfigurationCreateParams.Features;

function isAsWanted({ active, features }: Stripe.BillingPortal.Configuration): boolean {
  const switchesAgree = Object.entries(FEATURES).every(
    ([name, { enabled }]) => features[name as keyof typeof FEATURES].enabled === enabled,
  );
  return active && switchesAgree && features.subscription_cancel.mode === FEATURES.subscription_cancel.mode;
}

/** Gives the site portal settings of its own, which leaves the account's default to its other business. */
export async function setUpPortal(tx: Tx): Promise<Change> {
  const { id, marker } = await loadSite();
  const { configurations } = stripe().billingPortal;
  const all = await Array.fromAsync(configurations.list({ limit: 100 }));
  const found = all.find(({ metadata }) => metadata?.bursar_site === marker);
  const portal =
    found && isAsWanted(found)
      ? found
      : await writeOnce(tx, { name: "portal-settings", intent: found?.id ?? null }, (options) =>
          found
            ? configurations.update(found.id, { active: true, features: FEATURES }, options)
            : configurations.create({ name: "Bursar", features: FEATURES, metadata: { bursar_site: marker } }, options),
        );
  await tx.site.update({ where: { id }, data: { stripePortalId: portal.id } });
  return portal === found ? "unchanged" : found ? "updated" : "created";
}
