import type Stripe from "stripe";
import type { Tx } from "../db/client";
import { stripe } from "../stripe/client";
import { isOutage } from "../stripe/errors";
import { writeOnce } from "../stripe/write-once";

/** The customer's open Checkouts of this site, in one mode or in both, and the id of the latest of any kind. */
export async function listCheckouts(
  customer: string,
  mode?: "payment" | "subscription",
): Promise<{ open: Stripe.Checkout.Session[]; latestId?: string }> {
  const { data } = await stripe().checkout.sessions.list({ customer, limit: 100 });
  return {
    open: data.filter((one) => one.status === "open" && one.metadata?.bursar_terms && one.mode === (mode ?? one.mode)),
    latestId: data[0]?.id,
  };
}

export async function expireCheckout(tx: Tx, { id }: Stripe.Checkout.Session): Promise<void> {
  try {
    await writeOnce(tx, { name: `checkout:${id}`, intent: "expire" }, (options) =>
      stripe().checkout.sessions.expire(id, {}, options),
    );
  } catch (error) {
    // It may have been paid a moment ago, which the next sync shows.
    if (isOutage(error) || (await stripe().checkout.sessions.retrieve(id)).status === "open") throw error;
  }
}
