import type { ReactNode } from "react";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import type { SearchParams } from "../../request";
import { signInAction } from "../actions";
import { readDestination } from "../destination";

export const metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { query, planName } = await readDestination(searchParams);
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
