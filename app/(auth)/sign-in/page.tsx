import type { ReactNode } from "react";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Link } from "@/components/link";
import { Notice } from "@/components/notice";
import { PanelPage } from "@/components/panel-page";
import { IDENTITY_REFUSALS } from "@/lib/accounts/identities";
import { readQuery, type SearchParams } from "../../request";
import { signInAction } from "../actions";
import { readDestination } from "../destination";
import { ProviderForm } from "../provider-form";

export const metadata = { title: "Sign in" };

function problemOf(code: string): string {
  const known = Object.entries(IDENTITY_REFUSALS).find(([name]) => name === code);
  return known?.[1] ?? "Signing in did not work. Try again.";
}

export default async function SignInPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { query, planName } = await readDestination(searchParams);
  const { error } = await readQuery(searchParams);
  return (
    <PanelPage
      title="Sign in"
      lead={planName ? `Then you go straight to checkout for ${planName}.` : "Welcome back."}
      footer={
        <>
          New here?{" "}
          <Link href={{ pathname: "/sign-up", query }} className="link">
            Create an account
          </Link>
        </>
      }
    >
      {error && <Notice tone="bad">{problemOf(error)}</Notice>}
      <ProviderForm destination={query} />
      <Form action={signInAction} hidden={query}>
        <Field name="email" label="Email" type="email" autoComplete="username" required />
        <Field name="password" label="Password" type="password" autoComplete="current-password" required />
        <SubmitButton>Sign in</SubmitButton>
      </Form>
      <Link href="/forgot-password" className="link justify-self-center text-sm">
        Forgot your password?
      </Link>
    </PanelPage>
  );
}
