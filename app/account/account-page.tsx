import type { ReactNode } from "react";
import { DoneNotice } from "@/components/done-notice";
import { Tabs } from "@/components/tabs";
import type { Account } from "@/lib/accounts/actor";

const TABS = {
  Plan: "/account",
  Orders: "/account/orders",
  Credits: "/account/credits",
  Cards: "/account/cards",
  "Billing details": "/account/details",
  Profile: { "Email and password": "/account/profile", "Two-step sign-in": "/account/two-step" },
};

export function AccountPage({
  account,
  notice,
  children,
}: {
  account: Account;
  notice?: string | false;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="page grid max-w-3xl grid-cols-1 gap-6 py-10 sm:py-14">
      <div>
        <h1 className="text-4xl">Your account</h1>
        <p className="mt-2 mb-3 text-muted">
          {account.name} · {account.email}
        </p>
        <Tabs label="Account" tabs={TABS} />
      </div>
      <DoneNotice text={notice} />
      {children}
    </div>
  );
}
