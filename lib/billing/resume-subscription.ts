import type { Actor } from "../accounts/actor";
import { billingAction, liveSubscription, MAY_HAVE_CHANGED, notApplied, updateSubscription } from "./billing-action";
import { obstacleToResume, refuseIf } from "./obstacles";
import { forgetHeldSchedule } from "./restore-schedule";
import { releaseSchedule } from "./schedules";

/** Takes back a cancellation or a pause that has not taken effect. It never charges: `endPause` does that. */
export function resumeSubscription(actor: Actor): Promise<void> {
  return billingAction(actor, MAY_HAVE_CHANGED, async (billing) => {
    const before = await liveSubscription(billing);
    const { id, stripeId, endsAt, paused, pausesAt } = before;
    refuseIf(obstacleToResume(before));
    refuseIf(
      paused && !endsAt
        ? "The pause has begun, so nothing was changed. Ending it early starts a new paid period."
        : null,
    );
    if (!endsAt && !pausesAt) return;

    await forgetHeldSchedule(billing, id);
    const { cancel_at_period_end } = await releaseSchedule(billing, stripeId);
    // Stripe has two ways to set an end, and the one that was used has to be cleared.
    if (endsAt)
      await updateSubscription(
        billing,
        stripeId,
        "renewal",
        cancel_at_period_end ? { cancel_at_period_end: false } : { cancel_at: "" },
      );
    const after = await liveSubscription(billing);
    if (after.endsAt || after.pausesAt) throw notApplied();
  });
}
