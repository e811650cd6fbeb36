import type { ReactNode } from "react";
import { WorkPage, type WorkPageProps } from "@/components/work-page";

const TABS = {
  "/admin/plans": "Plans",
  "/admin/codes": "Promotion codes",
  "/admin/credits": "Credits",
  "/admin/transactions": "Transactions",
  "/admin/sellers": "Sellers",
  "/admin/settings": "Settings",
};

export function AdminPage(props: WorkPageProps): ReactNode {
  return <WorkPage area="Admin" tabs={TABS} {...props} />;
}
