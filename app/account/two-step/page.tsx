import type { ReactNode } from "react";
import { ActionButton } from "@/components/form/action-button";
import { CodeField } from "@/components/form/code-field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Notice } from "@/components/notice";
import { Section } from "@/components/section";
import { hasPassword } from "@/lib/accounts/authenticate";
import { loadTwoStep } from "@/lib/accounts/two-step/set-up";
import { countOf } from "@/lib/typed-text";
import { pageAccount, readQuery, type SearchParams } from "../../request";
import { AccountPage } from "../account-page";
import { beginTwoStepAction, renewRecoveryCodesAction, turnOffTwoStepAction } from "./actions";
import { Pairing } from "./pairing";
import { OrRecoveryCodes } from "./recovery-codes";

export const metadata = { title: "Two-step sign-in" };

export default async function TwoStepPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [account, { done }] = await Promise.all([pageAccount("/account/two-step"), readQuery(searchParams)]);
  const state = await loadTwoStep(account);
  return (
    <AccountPage account={account} notice={done && state.stage === "off" && "Two-step sign-in is off."}>
      <Section title="Two-step sign-in">
        {account.roleWithheld && state.stage === "off" && (
          <Notice tone="warning">This site requires it of admins. The admin pages open once it is on.</Notice>
        )}
        {state.stage === "off" && (
          <>
            <p className="text-muted">
              With it, signing in also takes a code from an app on your phone, so a stolen password is not enough.
            </p>
            <div className="flex flex-wrap gap-3">
              <ActionButton action={beginTwoStepAction} kind="primary">
                Set it up
              </ActionButton>
            </div>
          </>
        )}
        {state.stage === "pairing" && <Pairing {...state} asksForPassword={await hasPassword(account)} />}
        {state.stage === "on" && (
          <Form action={renewRecoveryCodesAction}>
            <OrRecoveryCodes>
              <p className="text-muted">
                It is on, and you have {countOf(state.recoveryCodesLeft, "recovery code")} left. New ones take their
                place.
              </p>
              <CodeField />
              <SubmitButton kind="secondary" className="justify-self-start">
                Get new recovery codes
              </SubmitButton>
            </OrRecoveryCodes>
          </Form>
        )}
      </Section>
      {state.stage === "on" && (
        <Section title="Turn it off">
          <Form action={turnOffTwoStepAction}>
            <p className="text-muted">To move to a new phone, turn it off and set it up again.</p>
            <CodeField />
            <SubmitButton kind="danger" className="justify-self-start">
              Turn off
            </SubmitButton>
          </Form>
        </Section>
      )}
    </AccountPage>
  );
}
