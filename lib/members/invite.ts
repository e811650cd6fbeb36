import { requireAdmin, type Actor } from "../accounts/actor";
import { offerClaim } from "../accounts/offer-claim";
import { recordAction } from "../audit/record-action";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import { queueJob } from "../jobs/queue";
import { queueMail } from "../mail/queue-mail";
import { requireMember } from "./find-member";

const UNINVITED = { claimed: false, deletedAt: null, mails: { none: { key: { startsWith: "claim:" } } } };
const BATCH = 200;

export function countUninvited(actor: Actor): Promise<number> {
  requireAdmin(actor);
  return db().user.count({ where: UNINVITED });
}

/** Mails a link, once, to everyone who was imported and has not had one. An import itself mails nobody. */
export async function inviteEveryone(actor: Actor): Promise<void> {
  const people = await countUninvited(actor);
  await db().$transaction(async (tx) => {
    await queueJob(tx, "send-invitations", {});
    await recordAction(tx, requireAdmin(actor), { action: "Invited imported members", after: { people } });
  });
}

export async function sendInvitations(): Promise<void> {
  for (
    let users;
    (users = await db().user.findMany({ where: UNINVITED, select: { id: true }, take: BATCH })).length > 0;
  ) {
    for (const { id } of users)
      await db().$transaction((tx) => queueMail(tx, id, `claim:${id}`, { kind: "claim_account" }));
  }
}

export async function inviteMember(actor: Actor, memberId: unknown): Promise<void> {
  const member = await requireMember(actor, memberId);
  if (member.claimed) throw new BursarError("not_now", "This member has claimed their account already.");
  await offerClaim(member);
  await recordAction(db(), requireAdmin(actor), { action: "Invited a member", memberId: member.id });
}
