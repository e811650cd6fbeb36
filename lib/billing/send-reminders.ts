import { addDays } from "date-fns/addDays";
import { canRenew, ENDED_STATUSES } from "../access/subscription-state";
import { cardExpiry, cardName, EXPIRY_WARNING_DAYS } from "../cards/describe-card";
import { cardIdInUse } from "../cards/list-cards";
import { db, type Tx } from "../db/client";
import type { Message } from "../mail/message";
import { queueMail } from "../mail/queue-mail";

const DAYS_AHEAD = { trial: 3, yearly: 14, pause: 7, card: EXPIRY_WARNING_DAYS };

/**
 * Queues the reminders that are due, for everyone or for `only` one user within a transaction. Their keys make each one
 * once, so it can run as often as it likes.
 */
export async function sendReminders(now: Date, only?: { tx: Tx; userId: string }): Promise<void> {
  const client = only?.tx ?? db();
  const remind = (userId: string, key: string, message: Message): Promise<void> =>
    only ? queueMail(only.tx, userId, key, message) : db().$transaction((tx) => queueMail(tx, userId, key, message));
  const within = (days: number): { gt: Date; lte: Date } => ({ gt: now, lte: addDays(now, days) });
  const renewing = { paused: false, pausesAt: null };
  const charges = await client.subscription.findMany({
    where: {
      userId: only?.userId,
      duplicateOfId: null,
      OR: [
        { ...renewing, status: "trialing", periodEnd: within(DAYS_AHEAD.trial) },
        { ...renewing, status: "active", interval: "year", periodEnd: within(DAYS_AHEAD.yearly) },
        { status: "paused", resumesAt: within(DAYS_AHEAD.pause) },
      ],
    },
    include: { plan: true, scheduledPrice: { include: { plan: true } } },
  });
  for (const subscription of charges.filter(canRenew)) {
    const { userId, stripeId, status, plan, scheduledPrice, nextAmount, currency, periodEnd, resumesAt } = subscription;
    const chargeAt = ((status === "paused" && resumesAt) || periodEnd).toISOString();
    await remind(userId, `charge-ahead:${stripeId}:${chargeAt}`, {
      kind: status === "trialing" ? "trial_ending" : status === "paused" ? "pause_ending" : "renewal_coming",
      plan: (scheduledPrice?.plan ?? plan).name,
      money: { amount: nextAmount, currency },
      chargeAt,
    });
  }

  const live = { status: { notIn: ENDED_STATUSES } };
  const cards = await client.card.findMany({
    where: { expiresAt: within(DAYS_AHEAD.card), customer: { userId: only?.userId, subscriptions: { some: live } } },
    include: { customer: { include: { subscriptions: { where: live } } } },
  });
  for (const { customer, ...card } of cards) {
    if (!customer.subscriptions.some((one) => canRenew(one) && cardIdInUse(customer, one) === card.stripeId)) continue;
    const expiry = cardExpiry(card) ?? "";
    await remind(customer.userId, `card-expiring:${card.stripeId}:${expiry}`, {
      kind: "card_expiring",
      card: cardName(card),
      expiry,
    });
  }
}
