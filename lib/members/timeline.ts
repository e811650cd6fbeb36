import type { Actor } from "../accounts/actor";
import { db } from "../db/client";
import type { AuditEntry, Mail, SubscriptionChange, SubscriptionState, Transaction } from "../db/generated/client";
import { findMember } from "./find-member";

export type TimelineEntry = { at: Date } & (
  | { kind: "money"; transaction: Transaction }
  | { kind: "plan"; text: string }
  | { kind: "mail"; mail: Mail }
  | { kind: "admin"; entry: AuditEntry & { admin: { name: string } | null } }
);

type Change = SubscriptionChange & { plan: { name: string } };

const BECAME: Record<SubscriptionState, (plan: string, from: SubscriptionState | undefined) => string> = {
  pending: (plan) => `Began to subscribe to ${plan}, with the payment still open`,
  trial: (plan, from) => (from ? `Went on with the trial of ${plan}` : `Began a trial of ${plan}`),
  active: (plan, from) => {
    if (from === "overdue" || from === "unpaid") return `Caught up with the payment for ${plan}`;
    return from === "ending" || from === "paused" ? `Resumed ${plan}` : `Subscribed to ${plan}`;
  },
  overdue: (plan) => `Fell behind with the payment for ${plan}`,
  unpaid: (plan) => `Stripe stopped collecting for ${plan}`,
  paused: (plan) => `${plan} was paused`,
  ending: (plan) => `${plan} was set to end`,
  ended: (plan) => `${plan} ended`,
};

function describeChange(change: Change, before: Change | undefined): string {
  const { state, plan, planId, stripePriceId } = change;
  if (before && before.planId !== planId) return `Changed from ${before.plan.name} to ${plan.name}`;
  if (before?.state !== state) return BECAME[state](plan.name, before?.state);
  if (before.stripePriceId !== stripePriceId) return `Changed to another price of ${plan.name}`;
  return state === "ending" ? `The end of ${plan.name} was moved` : `The lasting discount on ${plan.name} changed`;
}

/** A member's money, changes of plan, mail and what admins did, newest first. */
export async function loadTimeline(
  actor: Actor,
  memberId: string,
  limit: number,
): Promise<{ entries: TimelineEntry[]; hasMore: boolean }> {
  const { id: userId } = await findMember(actor, memberId);
  const take = limit + 1;
  const [transactions, changes, mails, actions] = await Promise.all([
    db().transaction.findMany({ where: { userId }, orderBy: [{ occurredAt: "desc" }, { id: "desc" }], take }),
    db().subscriptionChange.findMany({
      where: { userId },
      include: { plan: { select: { name: true } } },
      orderBy: { id: "asc" },
    }),
    db().mail.findMany({ where: { userId, skipped: false }, orderBy: { id: "desc" }, take }),
    db().auditEntry.findMany({
      where: { memberId: userId },
      include: { admin: { select: { name: true } } },
      orderBy: { id: "desc" },
      take,
    }),
  ]);
  const described = changes.map((change, index) => {
    const before = changes.slice(0, index).findLast((one) => one.stripeSubscriptionId === change.stripeSubscriptionId);
    return { kind: "plan" as const, at: change.at, text: describeChange(change, before) };
  });
  const entries: TimelineEntry[] = [
    ...mails.map((mail) => ({ kind: "mail" as const, at: mail.createdAt, mail })),
    ...actions.map((entry) => ({ kind: "admin" as const, at: entry.at, entry })),
    ...transactions.map((transaction) => ({ kind: "money" as const, at: transaction.occurredAt, transaction })),
    ...described.reverse(),
  ].sort((a, b) => Number(b.at) - Number(a.at));
  return { entries: entries.slice(0, limit), hasMore: entries.length > limit };
}
