import type Stripe from "stripe";
import { isLive } from "../../access/subscription-state";
import { emailField } from "../../accounts/fields";
import type { Tx } from "../../db/client";
import { withLock } from "../../db/with-lock";
import { pickLocale } from "../../locale";
import { stripe } from "../../stripe/client";
import { unlessMissing } from "../../stripe/errors";
import { dateOf, idOf } from "../../stripe/fields";
import { LISTING_STEPS, readImport, type Progress, type StripeImport } from "./stripe-import";

type Listed = Stripe.ApiList<{ id: string }>;

async function stageCustomers(tx: Tx, { id: importId, progress }: StripeImport): Promise<Listed> {
  // If the cursor's customer has been deleted, the list starts over.
  const page =
    (await unlessMissing(stripe().customers.list({ limit: 100, starting_after: progress.cursor }))) ??
    (await stripe().customers.list({ limit: 100 }));
  const data = page.data.map(({ id, email, name, preferred_locales, created }) => ({
    ...{ importId, stripeId: id, createdAt: dateOf(created), locale: pickLocale(preferred_locales?.join() ?? null) },
    email: emailField.safeParse(email).data ?? null,
    name: (name ?? "")
      .replace(/\p{Cc}+/gu, " ")
      .trim()
      .slice(0, 100)
      .toWellFormed(),
  }));
  await tx.importedCustomer.createMany({ data, skipDuplicates: true });
  return page;
}

function canRenew({ status, cancel_at, cancel_at_period_end, items }: Stripe.Subscription): boolean {
  const periodEnd = Math.max(...items.data.map((item) => item.current_period_end));
  return isLive({ status }) && !cancel_at_period_end && (!cancel_at || cancel_at > periodEnd);
}

async function countSubscriptions(tx: Tx, { id: importId, progress, options }: StripeImport): Promise<Listed> {
  const page = await stripe().subscriptions.list({ status: "all", limit: 100, starting_after: progress.cursor });
  for (const subscription of page.data) {
    const ours = subscription.items.data.some(({ price }) =>
      options.products.some(({ id }) => id === idOf(price.product)),
    );
    const counts = { ours: Number(ours), renewing: Number(ours && canRenew(subscription)), others: Number(!ours) };
    const stripeId = idOf(subscription.customer);
    const unlisted = ours
      ? "Stripe no longer lists this customer, who was probably deleted. Their past payments are left out."
      : null;
    await tx.importedCustomer.upsert({
      where: { importId_stripeId: { importId, stripeId } },
      create: {
        importId,
        stripeId,
        name: "",
        locale: "",
        createdAt: dateOf(subscription.created),
        conflict: unlisted,
        ...counts,
      },
      update: {
        ours: { increment: counts.ours },
        renewing: { increment: counts.renewing },
        others: { increment: counts.others },
      },
    });
  }
  return page;
}

/** Takes in the next page of the account's customers, and after them of its subscriptions. A page and its cursor commit together. */
export function listNextPage(importId: string): Promise<void> {
  return withLock(`import:${importId}`, async (tx) => {
    const run = await readImport(importId, tx);
    const { step } = run.progress;
    if (!LISTING_STEPS.includes(step)) return;
    const { data, has_more } = await (step === "customers" ? stageCustomers : countSubscriptions)(tx, run);
    const progress: Progress = has_more
      ? { step, cursor: data.at(-1)?.id }
      : { step: step === "customers" ? "subscriptions" : "products" };
    await tx.import.update({ where: { id: importId }, data: { progress } });
  });
}
