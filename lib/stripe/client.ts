import Stripe from "stripe";
import { settings } from "../config/settings";
import { count } from "../monitoring/counters";
import { perProcess } from "../per-process";
import { isInAction, timeLeft } from "../running-action";
import { backOff, waitForTurn } from "./pace";

function hostOptions(url: string | undefined): Stripe.StripeConfig {
  if (!url) return {};
  const { hostname, port } = new URL(url);
  return { host: hostname, port, protocol: "http" };
}

/** The SDK's transport, except that no request outlasts the action that made it, and one outside any action waits its turn. */
function pacedClient(): Stripe.HttpClient {
  const transport = Stripe.createNodeHttpClient();
  return {
    getClientName: () => transport.getClientName(),
    async makeRequest(host, port, path, method, headers, data, protocol, timeout) {
      if (!isInAction()) await waitForTurn(method, path);
      const allowed = timeLeft(timeout);
      if (allowed === 0) throw new Error("The action ran out of time.");
      const response = await transport
        .makeRequest(host, port, path, method, headers, data, protocol, allowed)
        .catch((error: unknown) => {
          count("stripe_calls", "no_answer");
          throw error;
        });
      const status = response.getStatusCode();
      count(
        "stripe_calls",
        status === 429 ? "rate_limited" : status >= 500 ? "error" : status >= 400 ? "refused" : "ok",
      );
      if (status === 429) await backOff();
      return response;
    },
  };
}

export const stripeClient = perProcess("stripe", () => {
  const { stripeSecretKey, stripeUrl } = settings();
  const patience = { timeout: 10_000, maxNetworkRetries: 1, httpClient: pacedClient() };
  return new Stripe(stripeSecretKey, { ...patience, telemetry: false, ...hostOptions(stripeUrl) });
});

export function stripe(): Stripe["v1"] {
  return stripeClient().v1;
}
