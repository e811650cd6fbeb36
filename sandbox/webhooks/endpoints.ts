import type Stripe from "stripe";
import type { Account } from "../billing/account";
import { isLoopback } from "../loopback";

/** The sandbox sends to one address only. It may be registered as localhost or as 127.0.0.1. */
export function isTheSites({ site }: Account, url: string): boolean {
  const [given, own] = [URL.parse(url), URL.parse(site?.url ?? "")];
  return isLoopback(url) && given?.port === own?.port && given?.pathname === own?.pathname;
}

/** The site gets every event, as through `stripe listen`, until an endpoint is registered for it. From then on it gets that one's. */
export function isWantedBySite(account: Account, type: Stripe.Event["type"]): boolean {
  const registered = account.store.list("webhook_endpoint").filter(({ url }) => isTheSites(account, url));
  return (
    registered.length === 0 ||
    registered.some(
      ({ status, enabled_events: types }) => status === "enabled" && (types.includes("*") || types.includes(type)),
    )
  );
}
