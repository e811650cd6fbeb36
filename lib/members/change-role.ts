import { z } from "zod";
import { requireAdmin, type Actor } from "../accounts/actor";
import { refuseLastAdmin } from "../accounts/last-admin";
import { recordAction } from "../audit/record-action";
import { parseInput } from "../bursar-error";
import { db } from "../db/client";
import { Role } from "../db/generated/enums";
import { requireMember } from "./find-member";

/** It holds from the member's next request. An instructor who steps down keeps their courses, but cannot edit them. */
export async function changeRole(actor: Actor, memberId: unknown, input: unknown): Promise<void> {
  const { id, role: before } = await requireMember(actor, memberId);
  const after = parseInput(z.object({ role: z.enum(Role, "Choose a role.") }), input);
  await db().$transaction(async (tx) => {
    if (after.role !== "admin") await refuseLastAdmin(tx, id, "This is the only admin. Make another one first.");
    await tx.user.updateMany({ where: { id, deletedAt: null }, data: after });
    await recordAction(tx, requireAdmin(actor), {
      action: "Changed a role",
      memberId: id,
      before: { role: before },
      after,
    });
  });
}
