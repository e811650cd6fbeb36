import { now } from "@/lib/now";
import { oneOf } from "./paying";

/**
 * Real time goes on during the checks, so no move may stop seconds short of something that falls due. Each one
 * overshoots by more minutes than the last.
 */
const overshoot = (place) => 120 * (place + 1);

export const CLOCK = {
  "waits some days": {
    weight: 6,
    atStripe: true,
    open:
      ({ sandbox, option, place }) =>
      async () => {
        const days = oneOf([1, 3, 8, 17, 32, 35, 47, 66], option);
        await sandbox.moveClock({ days });
        await sandbox.moveClock({ seconds: overshoot(place) });
        return `${days} days`;
      },
  },
  "waits for the period's end": {
    weight: 18,
    atStripe: true,
    // A year of someone else's weekly renewals would cost more than the rest of the history.
    offered: ({ subscription }) => subscription && subscription.interval !== "year",
    open:
      ({ sandbox, subscription, option, place }) =>
      async () => {
        // The first stops between the renewal and its charge.
        const hours = oneOf([0, 2, 50], option);
        const left = Math.max(0, Math.ceil((subscription.periodEnd - (await now())) / 1000));
        await sandbox.moveClock({ seconds: left + hours * 3600 + overshoot(place) });
        return `${hours} hours past it`;
      },
  },
};
