import { MailCheck, Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import { verifyEmail } from "@/lib/accounts/verify-email";
import { readQuery, type SearchParams } from "../../request";

export const metadata = { title: "Verify your email" };

const VERIFIED = {
  icon: MailCheck,
  title: "Your email is verified",
  lead: "Thank you. Receipts will reach you there.",
};
const EXPIRED = {
  icon: Unlink,
  title: "This link no longer works",
  lead: "You can ask for a new one on your account page.",
};

export default async function VerifyEmailPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { token = "" } = await readQuery(searchParams);
  return (
    <PanelPage {...((await verifyEmail(token)) ? VERIFIED : EXPIRED)}>
      <Link href="/account" className={button()}>
        Go to your account
      </Link>
    </PanelPage>
  );
}
