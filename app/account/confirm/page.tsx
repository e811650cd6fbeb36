import { ShieldCheck } from "lucide-react";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { ConfirmForm } from "@/components/billing/confirm-form";
import { button } from "@/components/button";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import { formatMoney } from "@/lib/money/format-money";
import { currentOverview, pageAccount, readerLocale } from "../../request";
import { abandonPaymentAction } from "../actions";
import { stripeSource } from "../outcome";
import { finishConfirmationAction, startConfirmationAction } from "./actions";

export const metadata = { title: "Confirm your payment" };

export default async function ConfirmPaymentPage(): Promise<ReactNode> {
  await pageAccount("/account/confirm");
  const { openInvoice, phase } = await currentOverview();
  if (!openInvoice) redirect("/account");
  const amount = formatMoney({ amount: openInvoice.amountDue, currency: openInvoice.currency }, await readerLocale());
  return (
    <PanelPage
      icon={ShieldCheck}
      title="Confirm your payment"
      lead={`Your bank wants to be sure that it is you who pays ${amount} for ${openInvoice.description}. Nothing is charged until you confirm.`}
    >
      <ConfirmForm
        start={startConfirmationAction.bind(null, openInvoice.id)}
        finish={finishConfirmationAction}
        source={stripeSource()}
        label={`Confirm ${amount}`}
      />
      {phase === "overdue" ? (
        <Link href="/account/cards" className={button("secondary")}>
          Use another card
        </Link>
      ) : (
        <Form action={abandonPaymentAction}>
          <SubmitButton kind="secondary">Do not pay</SubmitButton>
        </Form>
      )}
    </PanelPage>
  );
}
