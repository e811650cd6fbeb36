import Stripe from "stripe";
import { isLoopback } from "../config/check-environment";
import { settings, siteUrl } from "../config/settings";
import type { Tx } from "../db/client";
import { EVENT_TYPES } from "../webhooks/event-types";
import { stripe } from "./client";
import { writeOnce } from "./write-once";

export const webhookUrl = (): string => siteUrl("/api/webhooks/stripe");

/** Stripe refuses an endpoint that it cannot reach. `stripe listen` forwards to such a site, and needs none. */
export function canBeReached(): boolean {
  const { appUrl, stripeUrl } = settings();
  return !isLoopback(appUrl) || stripeUrl !== undefined;
}

/** The one with this site's address, by preference one that is enabled. */
export async function findEndpoint(): Promise<Stripe.WebhookEndpoint | undefined> {
  const all = await Array.fromAsync(stripe().webhookEndpoints.list({ limit: 100 }));
  const ours = all.filter(({ url }) => url === webhookUrl());
  return ours.find(({ status }) => status === "enabled") ?? ours[0];
}

export function missingEvents({ enabled_events: enabled }: Stripe.WebhookEndpoint): string[] {
  return enabled.includes("*") ? [] : EVENT_TYPES.filter((type) => !enabled.includes(type));
}

export type Change = "created" | "updated" | "unchanged";

/**
 * Registers the endpoint, or mends the one that is there. Only a new one comes with its secret. An API version cannot be
 * changed, and need not be: only ids are read from an event.
 */
export async function setUpEndpoint(tx: Tx): Promise<{ change: Change; endpoint: Stripe.WebhookEndpoint }> {
  const found = await findEndpoint();
  if (found?.status === "enabled" && missingEvents(found).length === 0) return { change: "unchanged", endpoint: found };
  const events = { enabled_events: EVENT_TYPES };
  const endpoint = await writeOnce(tx, { name: "endpoint", intent: [webhookUrl(), found?.id] }, (options) =>
    found
      ? stripe().webhookEndpoints.update(found.id, { ...events, disabled: false }, options)
      : stripe().webhookEndpoints.create(
          { ...events, url: webhookUrl(), api_version: Stripe.API_VERSION, description: "Bursar" },
          options,
        ),
  );
  return { change: found ? "updated" : "created", endpoint };
}
