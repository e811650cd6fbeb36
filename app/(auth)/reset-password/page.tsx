import type { ReactNode } from "react";
import type { SearchParams } from "../../request";
import { PasswordLinkPage } from "../password-link-page";

export const metadata = { title: "Choose a new password" };

export default function ResetPasswordPage({ searchParams }: { searchParams: SearchParams }): ReactNode {
  return (
    <PasswordLinkPage
      searchParams={searchParams}
      purpose="reset_password"
      title="Choose a new password"
      lead="Your other devices will be signed out."
      lifetime="A reset link works once, and for an hour."
    />
  );
}
