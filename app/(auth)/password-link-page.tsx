import { Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { Form } from "@/components/form/form";
import { NewPasswordField } from "@/components/form/password-fields";
import { SubmitButton } from "@/components/form/submit-button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import { findMailToken } from "@/lib/accounts/mail-tokens";
import { readQuery, type SearchParams } from "../request";
import { resetPasswordAction } from "./actions";

type Props = {
  searchParams: SearchParams;
  purpose: "reset_password" | "claim_account";
  title: string;
  lead: string;
  lifetime: string;
};

/** Where a mailed link leads that lets its reader choose a password. */
export async function PasswordLinkPage({ searchParams, purpose, title, lead, lifetime }: Props): Promise<ReactNode> {
  const { token = "" } = await readQuery(searchParams);
  if (!(await findMailToken(token, purpose))) {
    return (
      <PanelPage icon={Unlink} title="This link no longer works" lead={lifetime}>
        <Link href="/forgot-password" className={button()}>
          Get a new link
        </Link>
      </PanelPage>
    );
  }
  return (
    <PanelPage title={title} lead={lead}>
      <Form action={resetPasswordAction} hidden={{ token }}>
        <NewPasswordField name="password" label="New password" />
        <SubmitButton>Save and sign in</SubmitButton>
      </Form>
    </PanelPage>
  );
}
