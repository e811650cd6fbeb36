import { Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { Form } from "@/components/form/form";
import { NewPasswordField } from "@/components/form/new-password-field";
import { SubmitButton } from "@/components/form/submit-button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import { findMailToken } from "@/lib/accounts/mail-tokens";
import { readQuery, type SearchParams } from "../../request";
import { resetPasswordAction } from "../actions";

export const metadata = { title: "Choose a new password" };

export default async function ResetPasswordPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { token = "" } = await readQuery(searchParams);
  if (!(await findMailToken(token, "reset_password"))) {
    return (
      <PanelPage icon={Unlink} title="This link no longer works" lead="A reset link works once, and for an hour.">
        <Link href="/forgot-password" className={button()}>
          Get a new link
        </Link>
      </PanelPage>
    );
  }
  return (
    <PanelPage title="Choose a new password" lead="Your other devices will be signed out.">
      <Form action={resetPasswordAction} hidden={{ token }}>
        <NewPasswordField name="password" label="New password" />
        <SubmitButton>Save and sign in</SubmitButton>
      </Form>
    </PanelPage>
  );
}
