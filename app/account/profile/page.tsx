import type { ReactNode } from "react";
import { button } from "@/components/button";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { NewPasswordField } from "@/components/form/new-password-field";
import { SubmitButton } from "@/components/form/submit-button";
import { Section } from "@/components/section";
import { listApiTokens } from "@/lib/accounts/api-tokens";
import { pageAccount, readerLocale } from "../../request";
import { AccountPage } from "../account-page";
import { changeEmailAction, changePasswordAction, deleteAccountAction } from "./actions";
import { TokensSection } from "./tokens-section";

export const metadata = { title: "Your profile" };

const CURRENT_PASSWORD = {
  label: "Current password",
  type: "password",
  autoComplete: "current-password",
  required: true,
};

export default async function ProfilePage(): Promise<ReactNode> {
  const account = await pageAccount("/account/profile");
  return (
    <AccountPage account={account}>
      <Section title="Email">
        <p className="text-muted">
          You sign in with {account.email}, and our mail goes there.
          {account.pendingEmail && ` A change to ${account.pendingEmail} is waiting for its link to be opened.`}
        </p>
        <Form action={changeEmailAction}>
          <div className="grid gap-4 sm:grid-cols-2">
            <Field name="newEmail" label="New email" type="email" autoComplete="email" required />
            <Field name="password" {...CURRENT_PASSWORD} />
          </div>
          <SubmitButton kind="secondary" className="justify-self-start">
            Change email
          </SubmitButton>
        </Form>
      </Section>
      <Section title="Password">
        <Form action={changePasswordAction}>
          <div className="grid gap-4 sm:grid-cols-2">
            <Field name="currentPassword" {...CURRENT_PASSWORD} />
            <NewPasswordField name="newPassword" label="New password" />
          </div>
          <SubmitButton kind="secondary" className="justify-self-start">
            Change password
          </SubmitButton>
        </Form>
      </Section>
      <TokensSection tokens={await listApiTokens(account)} locale={await readerLocale()} />
      <Section title="Your data">
        <p className="text-muted">Everything that we hold about you, as one JSON file.</p>
        <a href="/account/data" download className={button("secondary", "justify-self-start")}>
          Download my data
        </a>
      </Section>
      <Section title="Delete your account">
        <p className="text-muted">
          Your subscription ends at once, without a refund for unused time. You lose your courses and credits, and your
          personal data is erased. The amounts and dates of past payments stay in our books, without your name. This
          cannot be undone.
        </p>
        <Form action={deleteAccountAction}>
          <div className="grid sm:grid-cols-2 sm:gap-4">
            <Field name="password" {...CURRENT_PASSWORD} />
          </div>
          <SubmitButton kind="danger" className="justify-self-start">
            Delete my account
          </SubmitButton>
        </Form>
      </Section>
    </AccountPage>
  );
}
