import type { Tx } from "../db/client";
import { now } from "../now";
import { changesBetween } from "./changes";

/** Who acts on the site's behalf: an admin, or the operator at the command line. */
export type Operator = { id: string } | "command line";

type Entry = {
  /** In the past tense: "Archived a plan". */
  action: string;
  subject?: string;
  memberId?: string;
  before?: object | null;
  after?: object | null;
};

/** For an action that is tried again after a lost reply: whether the log has it, going by a value that it set. */
export async function isRecorded(tx: Tx, memberId: string, field: string, value: string): Promise<boolean> {
  return (await tx.auditEntry.count({ where: { memberId, changes: { path: [field, "1"], equals: value } } })) > 0;
}

/** Adds to the audit log. Give it the transaction of the change, so that neither exists without the other. */
export async function recordAction(
  tx: Tx,
  by: Operator,
  { action, subject = "", memberId, before = null, after = null }: Entry,
): Promise<void> {
  const adminId = by === "command line" ? null : by.id;
  await tx.auditEntry.create({
    data: { at: await now(), adminId, action, subject, memberId, changes: changesBetween(before, after) },
  });
}
