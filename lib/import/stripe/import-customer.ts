import { randomUUID } from "node:crypto";
import { ENDED_STATUSES } from "../../access/subscription-state";
import { takeOver } from "../../accounts/take-over";
import { sendReminders } from "../../billing/send-reminders";
import { syncCustomer } from "../../billing/sync/sync-customer";
import { BursarError, isBursarError } from "../../bursar-error";
import { db, type Tx } from "../../db/client";
import type { ImportedCustomer } from "../../db/generated/client";
import { withLock } from "../../db/with-lock";
import { withoutMail } from "../../mail/queue-mail";
import { now } from "../../now";
import { placeCustomer, TWO_SUBSCRIPTIONS, type Placement } from "./place-customer";

function finish(tx: Tx, { importId, stripeId }: ImportedCustomer, placement: Placement): Promise<unknown> {
  const conflict = "conflict" in placement ? placement.conflict : null;
  const outcome =
    "userId" in placement ? (placement.userId ? "matched" : "created") : conflict ? "conflict" : "left_out";
  return tx.importedCustomer.updateMany({ where: { importId, stripeId, outcome: null }, data: { outcome, conflict } });
}

/** A stranger may have chosen the password: anyone can sign up with an address, and a mail scanner can verify it. */
async function unclaim(tx: Tx, userId: string): Promise<void> {
  if (!(await tx.user.count({ where: { id: userId, claimed: true, role: "learner" } }))) return;
  await withoutMail(() => takeOver(tx, userId, ""));
  await tx.user.update({ where: { id: userId }, data: { claimed: false } });
}

/** Links one customer and reads their whole history through the one sync. All of it commits, or none. */
export async function importCustomer(customer: ImportedCustomer, dryRun: boolean): Promise<void> {
  const placement = await placeCustomer(db(), customer);
  if (dryRun || !("userId" in placement)) return void (await finish(db(), customer, placement));

  const { stripeId, email, name, locale, createdAt } = customer;
  const userId = placement.userId ?? randomUUID();
  try {
    // Not `withCustomerLock`, which commits before it throws.
    await withLock(`customer:${userId}`, async (tx) => {
      if (!placement.userId) {
        const user = { id: userId, email: email ?? "", name: name || (email?.split("@")[0] ?? ""), locale, createdAt };
        const { count } = await tx.user.createMany({
          data: { ...user, passwordHash: "", claimed: false },
          skipDuplicates: true,
        });
        if (count === 0) throw new BursarError("busy", "An account with this email was made a moment ago.");
      }
      const { count: linked } = await tx.customer.createMany({ data: { stripeId, userId }, skipDuplicates: true });
      if (linked) await tx.user.update({ where: { id: userId }, data: { stripeCustomerId: stripeId } });
      if (linked && placement.userId) await unclaim(tx, userId);

      const sync = async (): Promise<void> => {
        await syncCustomer(tx, stripeId, [{ object: "everything", id: stripeId }]);
        if (linked) await sendReminders(await now(), { tx, userId });
      };
      // A member whose subscriptions are all here already keeps the mail that their webhooks would bring.
      const known =
        !linked && (await tx.subscription.count({ where: { stripeCustomerId: stripeId } })) >= customer.ours;
      await (known ? sync() : withoutMail(sync));
      // The listing may be days old by now.
      const duplicates = { userId, duplicateOfId: { not: null }, status: { notIn: ENDED_STATUSES } };
      if (await tx.subscription.count({ where: duplicates }))
        throw new BursarError("already_subscribed", TWO_SUBSCRIPTIONS);
      await finish(tx, customer, placement);
    });
  } catch (error) {
    if (!isBursarError(error, "already_subscribed")) throw error;
    await finish(db(), customer, { conflict: error.message });
  }
}
