import type Stripe from "stripe";
import { unlessMissing } from "../../stripe/errors";
import type { Context } from "./read-stripe";

/** The newest `count` of a customer's objects, or all when everything is asked for. Null if Stripe does not know the customer. */
export async function listRecent<T>(
  { hinted }: Context,
  count: number,
  list: (limit: number) => Stripe.ApiListPromise<T>,
): Promise<T[] | null> {
  return hinted("everything").length > 0
    ? unlessMissing(Array.fromAsync(list(100)))
    : ((await unlessMissing(list(count)))?.data ?? null);
}
