import { randomUUID } from "node:crypto";
import type { Actor } from "../accounts/actor";
import { siteUrl } from "../config/settings";
import { loadSite } from "../site/site";
import { stripe } from "../stripe/client";
import { writeOnce } from "../stripe/write-once";
import { billingAction, NOTHING_CHARGED } from "./billing-action";

/** The address of a new visit to Stripe's customer portal. */
export function openPortal(actor: Actor): Promise<string> {
  return billingAction(actor, NOTHING_CHARGED, async ({ tx, customer }) => {
    const configuration = (await loadSite()).stripePortalId ?? undefined;
    // Such an address soon expires, so an earlier one must not be replayed.
    const { url } = await writeOnce(tx, { name: `portal:${customer}`, intent: randomUUID() }, (options) =>
      stripe().billingPortal.sessions.create(
        { customer, configuration, return_url: siteUrl("/account/from-portal") },
        options,
      ),
    );
    return url;
  });
}
