import type { ReactNode } from "react";
import { WorkPage, type WorkPageProps } from "@/components/work-page";

const TABS = {
  Dashboard: "/admin",
  Members: "/admin/members",
  Books: { Transactions: "/admin/transactions", Orders: "/admin/orders", Sellers: "/admin/sellers" },
  Prices: { Plans: "/admin/plans", "Promotion codes": "/admin/codes", Credits: "/admin/credits" },
  Operations: {
    Events: "/admin/events",
    "Failed jobs": "/admin/jobs",
    Reconciliation: "/admin/reconciliation",
    "Audit log": "/admin/audit",
  },
  Import: "/admin/import",
  Settings: { General: "/admin/settings", Appearance: "/admin/appearance", Legal: "/admin/legal" },
};

export function AdminPage(props: WorkPageProps): ReactNode {
  return <WorkPage area="Admin" tabs={TABS} {...props} />;
}
