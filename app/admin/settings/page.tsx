import type { ReactNode } from "react";
import { Choice } from "@/components/form/choice";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Section } from "@/components/section";
import type { Site } from "@/lib/db/generated/client";
import { currentSite, pageAdmin, readQuery, type SearchParams } from "../../request";
import { AdminPage } from "../admin-page";
import { saveSettingsAction } from "./actions";

export const metadata = { title: "Settings" };

export default async function SettingsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await pageAdmin("/admin/settings");
  const [site, { done }] = await Promise.all([currentSite(), readQuery(searchParams)]);
  const field = (name: keyof Site, label: string, hint?: string): ReactNode => (
    <Field
      {...{ name, label, hint }}
      defaultValue={String(site[name])}
      inputMode={typeof site[name] === "number" ? "numeric" : undefined}
      autoComplete="off"
    />
  );
  return (
    <AdminPage
      title="Settings"
      lead="What the site is called, and how it bills."
      notice={done && "The settings are saved."}
    >
      <Form action={saveSettingsAction} className="grid gap-6">
        <Section title="Names">
          <div className="grid gap-4 sm:grid-cols-2">
            {field("name", "Site name", "Shown on every page and in mail.")}
            {field(
              "statementDescriptor",
              "Statement descriptor",
              "Shown on bank statements. Empty uses your Stripe account’s.",
            )}
          </div>
        </Section>
        <Section title="On invoices">
          <div className="grid gap-4 sm:grid-cols-2">
            {field("businessName", "Business name")}
            {field("businessTaxNumber", "Tax number")}
          </div>
          {field("businessAddress", "Business address")}
          <Choice
            type="checkbox"
            name="taxEnabled"
            defaultChecked={site.taxEnabled}
            hint="Applies to orders, which then always go through Checkout, and to new subscriptions."
          >
            Collect tax with Stripe Tax
          </Choice>
        </Section>
        <Section title="Payment methods">
          <p className="-mt-2 text-sm text-muted">
            Cards are always offered. These must also be turned on in Stripe’s Dashboard.
          </p>
          <Choice
            type="checkbox"
            name="allowBankDebits"
            defaultChecked={site.allowBankDebits}
            hint="ACH in USD, SEPA in EUR and Bacs in GBP. They take up to a week, renewals too, so allow as many grace days."
          >
            Bank debits
          </Choice>
          <Choice
            type="checkbox"
            name="allowCrypto"
            defaultChecked={site.allowCrypto}
            hint="For courses and credits. You receive ordinary money."
          >
            Stablecoins
          </Choice>
        </Section>
        <Section title="Grace days">
          <p className="-mt-2 text-sm text-muted">
            How long lessons stay open after the paid time, while a failed payment is put right.
          </p>
          <div className="grid grid-cols-2 gap-4 sm:grid-cols-4">
            {field("graceDaysWeek", "Weekly plans")}
            {field("graceDaysMonth", "Monthly plans")}
            {field("graceDaysYear", "Yearly plans")}
            {field("graceDaysTrial", "After a trial")}
          </div>
        </Section>
        <Section title="Retention offer">
          <div className="grid sm:grid-cols-2 sm:gap-4">
            {field(
              "retentionPercent",
              "Percent off the next payment",
              "Offered once to each learner who is about to cancel. 0 for no offer.",
            )}
          </div>
        </Section>
        <SubmitButton className="px-6 sm:justify-self-start">Save settings</SubmitButton>
      </Form>
    </AdminPage>
  );
}
