import { db } from "@/lib/db/client";
import { now } from "@/lib/now";
import { oneOf, WALLET } from "./paying";

/**
 * Real time goes on during the checks, so no move may stop seconds short of something that falls due. Each one
 * overshoots by more minutes than the last.
 */
const overshoot = (place) => 120 * (place + 1);

// A year of someone else's weekly renewals would cost more than the rest of the history.
const endsSoon = ({ subscription }) => subscription && subscription.interval !== "year";

async function awaitsChange({ subscription: { status, pausesAt, scheduledPriceId, cardId } }) {
  if (pausesAt || scheduledPriceId) return true;
  const failing = { stripeId: cardId ?? "", last4: WALLET.failing.number.slice(-4) };
  return status !== "past_due" && db().card.count({ where: failing });
}

function passPeriodEnd({ sandbox, subscription, option, place }) {
  return async () => {
    // The first stops between the renewal and its charge.
    const hours = oneOf([0, 2, 50], option);
    const left = Math.max(0, Math.ceil((subscription.periodEnd - (await now())) / 1000));
    await sandbox.moveClock({ seconds: left + hours * 3600 + overshoot(place) });
    return `${hours} hours past it`;
  };
}

function passDays({ sandbox, option, place }) {
  return async () => {
    const days = oneOf([1, 3, 8, 17, 32, 35, 47, 66], option);
    await sandbox.moveClock({ days });
    await sandbox.moveClock({ seconds: overshoot(place) });
    return `${days} days`;
  };
}

export const CLOCK = {
  "waits some days": { weight: 6, atStripe: true, open: passDays },
  "waits for the period's end": { weight: 14, atStripe: true, offered: endsSoon, open: passPeriodEnd },
  "waits for a pause, a downgrade or a failed renewal": {
    weight: 50,
    atStripe: true,
    offered: (turn) => endsSoon(turn) && awaitsChange(turn),
    open: passPeriodEnd,
  },
};
