import { BursarError } from "../bursar-error";
import { isStripeError, reasonOf } from "../stripe/errors";

/** For `.catch`. In most currencies the least charge depends on the account, so only Stripe can say that a price is under it. */
export function explainAmountRefusal(error: unknown): never {
  const aboutAmount = isStripeError(error) && ["amount_too_small", "amount_too_large"].includes(error.code ?? "");
  throw aboutAmount ? new BursarError("not_now", `Stripe cannot charge this amount. ${reasonOf(error)}`) : error;
}
