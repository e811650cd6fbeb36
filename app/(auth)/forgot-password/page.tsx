import type { ReactNode } from "react";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import { requestResetAction } from "../actions";

export const metadata = { title: "Reset your password" };

export default function ForgotPasswordPage(): ReactNode {
  return (
    <PanelPage
      title="Reset your password"
      lead="We will mail you a link to choose a new one."
      footer={
        <Link href="/sign-in" className="link">
          Back to signing in
        </Link>
      }
    >
      <Form action={requestResetAction}>
        <Field name="email" label="Email" type="email" autoComplete="email" required />
        <SubmitButton>Send link</SubmitButton>
      </Form>
    </PanelPage>
  );
}
