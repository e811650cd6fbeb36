import { CircleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";

/** In place of a confirmation page, when there is nothing to confirm. */
export function RefusedPage({
  title,
  reason,
  children,
}: {
  title: string;
  reason: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <PanelPage icon={CircleAlert} title={title} lead={reason}>
      {children}
      <Link href="/account" className={button("secondary")}>
        Go to your account
      </Link>
    </PanelPage>
  );
}
