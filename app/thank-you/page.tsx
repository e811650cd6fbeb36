import { Check, Hourglass, ShoppingCart } from "lucide-react";
import { notFound, redirect } from "next/navigation";
import type { ReactNode } from "react";
import { SubscriptionSentence } from "@/components/billing/subscription-sentence";
import { button } from "@/components/button";
import { KeepChecking } from "@/components/keep-checking";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import { isLive } from "@/lib/access/subscription-state";
import { confirmCheckout } from "@/lib/billing/confirm-checkout";
import { loadOverview } from "@/lib/billing/overview";
import { isBursarError } from "@/lib/bursar-error";
import { orRefusal, pageAccount, readerLocale, readQuery, type SearchParams } from "../request";

export const metadata = { title: "Thank you" };

const UNCONFIRMED =
  "We cannot confirm your payment just now. If you paid, what you bought opens by itself. Do not pay again.";
const PENDING = "Your bank has not confirmed the payment yet. Your plan opens when it does, and we will mail you.";

export default async function ThankYouPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { checkout = "", for: purpose } = await readQuery(searchParams);
  const account = await pageAccount(`/thank-you?${new URLSearchParams({ checkout })}`);
  const result = await orRefusal(confirmCheckout(account, checkout));
  if (isBursarError(result, "not_found")) notFound();
  const confirmation = result instanceof Error ? null : result;
  if (confirmation?.orderId) redirect(`/account/orders/${confirmation.orderId}`);
  const forPlan = purpose !== "order";
  // Not the request's shared copy, which the layout read before the sync.
  const overview = await loadOverview(account);
  const { paidAccess: access, subscription } = overview;
  const accountLink = (
    <Link href="/account" className={button("secondary")}>
      Go to your account
    </Link>
  );

  if (confirmation?.completed === false) {
    return (
      <PanelPage icon={ShoppingCart} title="Checkout is not finished" lead="Nothing was charged for it.">
        <Link href={forPlan ? "/pricing" : "/courses"} className={button()}>
          Back to the {forPlan ? "plans" : "courses"}
        </Link>
      </PanelPage>
    );
  }
  if (forPlan && access.premium && subscription) {
    return (
      <PanelPage
        icon={Check}
        title={`Welcome to ${access.plan.name}`}
        lead={
          <>
            Your lessons are open. <SubscriptionSentence overview={overview} locale={await readerLocale()} />
          </>
        }
      >
        <Link href="/courses" className={button()}>
          Start learning
        </Link>
        {accountLink}
      </PanelPage>
    );
  }
  // An old link, from the browser's history.
  if (forPlan && confirmation && subscription && (subscription.paidThrough || !isLive(subscription)))
    redirect("/account");
  return (
    <PanelPage icon={Hourglass} title="Confirming your payment" lead={confirmation ? PENDING : UNCONFIRMED}>
      <KeepChecking />
      {accountLink}
    </PanelPage>
  );
}
