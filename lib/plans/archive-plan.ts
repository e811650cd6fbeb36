import { requireAdmin, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { stripe } from "../stripe/client";
import { explainStripeErrors } from "../stripe/errors";
import { writeOnce } from "../stripe/write-once";
import { findPlanToEdit } from "./list-plans";
import { syncPlan, withPlanLock } from "./sync-plan";

/** An archived plan takes no new subscribers. Those who have it keep it, and go on renewing. */
export async function setPlanArchived(actor: Actor, planId: string, archived: boolean): Promise<void> {
  const { stripeProductId: id, name } = await findPlanToEdit(actor, planId);
  await explainStripeErrors("The change may not have been made. It is safe to try again.", () =>
    withPlanLock(id, async (tx) => {
      const before = await stripe().products.retrieve(id);
      await writeOnce(tx, { name: `product:${id}`, intent: [archived, before] }, (options) =>
        stripe().products.update(id, { active: !archived }, options),
      );
      await syncPlan(tx, id);
      const action = archived ? "Archived a plan" : "Restored a plan";
      await recordAction(tx, requireAdmin(actor), {
        action,
        subject: name,
        before: { archived: !before.active },
        after: { archived },
      });
    }),
  );
}
