import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { Field, SelectField } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Link } from "@/components/link";
import { LocalDate } from "@/components/local-date";
import { PanelPage } from "@/components/panel-page";
import { CANCEL_REASONS, cancelsAtOnce } from "@/lib/billing/cancel-subscription";
import { retentionOffer } from "@/lib/billing/retention-offer";
import { now } from "@/lib/now";
import { currentOverview, pageAccount, readerLocale } from "../../request";
import { acceptOfferAction, cancelAction } from "../actions";

export const metadata = { title: "Cancel your subscription" };

const REASONS = [
  { value: "", label: "I would rather not say" },
  ...Object.entries(CANCEL_REASONS).map(([value, label]) => ({ value, label })),
];

export default async function CancelPage(): Promise<ReactNode> {
  const account = await pageAccount("/account/cancel");
  const { subscription, cancellable } = await currentOverview();
  if (!subscription || !cancellable) redirect("/account");
  const { plan, status, periodEnd, paidThrough } = subscription;
  const percent = await retentionOffer(account, subscription);
  const end = <LocalDate date={periodEnd} locale={await readerLocale()} />;

  let lead: ReactNode = (
    <>
      It ends on {end}, and you will not be charged again. Until then your lessons stay open, and you can change your
      mind.
    </>
  );
  if (status === "active" && subscription.collecting && (paidThrough ?? 0) < periodEnd)
    lead = <>It ends on {end} and will not renew. The period that has already begun is still billed.</>;
  if (cancelsAtOnce(subscription, await now()))
    lead = "No paid time is left, so it ends now and nothing more is collected.";
  return (
    <PanelPage title={`Cancel ${plan.name}?`} lead={lead}>
      <Form action={cancelAction}>
        <SelectField name="reason" label="Why are you leaving? (optional)" choices={REASONS} />
        <Field name="comment" label="Anything else? (optional)" autoComplete="off" />
        <SubmitButton kind="danger">Yes, cancel</SubmitButton>
      </Form>
      {percent && (
        <Form action={acceptOfferAction} hidden={{ percent: String(percent) }}>
          <SubmitButton kind="secondary">Stay, with {percent}% off my next payment</SubmitButton>
        </Form>
      )}
      <Link href="/account" className="link justify-self-center text-sm">
        Back to your account
      </Link>
    </PanelPage>
  );
}
