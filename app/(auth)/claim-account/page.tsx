import type { ReactNode } from "react";
import type { SearchParams } from "../../request";
import { PasswordLinkPage } from "../password-link-page";

export const metadata = { title: "Claim your account" };

export default function ClaimAccountPage({ searchParams }: { searchParams: SearchParams }): ReactNode {
  return (
    <PasswordLinkPage
      searchParams={searchParams}
      purpose="claim_account"
      title="Claim your account"
      lead="Choose a password, and carry on where you were."
      lifetime="An invitation works once, and for a week."
    />
  );
}
