import type { ReactNode } from "react";
import { button } from "@/components/button";
import { ActionButton } from "@/components/form/action-button";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { CurrentPasswordField, NewPasswordField } from "@/components/form/password-fields";
import { SubmitButton } from "@/components/form/submit-button";
import { Section } from "@/components/section";
import { listApiTokens } from "@/lib/accounts/api-tokens";
import { hasPassword } from "@/lib/accounts/authenticate";
import { requestResetAction } from "../../(auth)/actions";
import { pageAccount, readerLocale } from "../../request";
import { AccountPage } from "../account-page";
import { changeEmailAction, changePasswordAction, deleteAccountAction } from "./actions";
import { TokensSection } from "./tokens-section";

export const metadata = { title: "Your profile" };

export default async function ProfilePage(): Promise<ReactNode> {
  const account = await pageAccount("/account/profile");
  return (
    <AccountPage account={account}>
      {!(await hasPassword(account)) && (
        <Section title="You have no password">
          <p className="text-muted">
            You need one to change your email, to delete your account, and to sign in to an app.
          </p>
          <div className="flex flex-wrap gap-3">
            <ActionButton action={requestResetAction} hidden={{ email: account.email }}>
              Mail me a link to choose one
            </ActionButton>
          </div>
        </Section>
      )}
      <Section title="Email">
        <p className="text-muted">
          You sign in with {account.email}, and our mail goes there.
          {account.pendingEmail && ` A change to ${account.pendingEmail} is waiting for its link to be opened.`}
        </p>
        <Form action={changeEmailAction}>
          <div className="grid gap-4 sm:grid-cols-2">
            <Field name="newEmail" label="New email" type="email" autoComplete="email" required />
            <CurrentPasswordField name="password" />
          </div>
          <SubmitButton kind="secondary" className="justify-self-start">
            Change email
          </SubmitButton>
        </Form>
      </Section>
      <Section title="Password">
        <Form action={changePasswordAction}>
          <div className="grid gap-4 sm:grid-cols-2">
            <CurrentPasswordField name="currentPassword" />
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
            <CurrentPasswordField name="password" />
          </div>
          <SubmitButton kind="danger" className="justify-self-start">
            Delete my account
          </SubmitButton>
        </Form>
      </Section>
    </AccountPage>
  );
}
