import type { ReactNode } from "react";
import type { Overview } from "@/lib/billing/overview";
import { Link } from "../link";
import { SubscriptionSentence } from "./subscription-sentence";

/** Where an overdue payment is put right. With nothing left to pay for, that is a new subscription. */
export function overdueFix({ openInvoice }: Overview): { href: string; label: string } {
  if (!openInvoice) return { href: "/pricing", label: "Subscribe again" };
  return openInvoice.needsConfirmation
    ? { href: "/account/confirm", label: "Confirm the payment" }
    : { href: "/account/cards", label: "Update your card" };
}

export function OverdueBanner({ overview, locale }: { overview: Overview; locale: string }): ReactNode {
  if (overview.phase !== "overdue") return null;
  const { href, label } = overdueFix(overview);
  return (
    <aside aria-label="Payment problem" className="bg-danger-wash text-sm text-danger print:hidden">
      <p className="page py-3 text-center">
        <SubscriptionSentence overview={overview} locale={locale} />{" "}
        <Link href={href} className="font-semibold whitespace-nowrap underline underline-offset-2">
          {label}
        </Link>
      </p>
    </aside>
  );
}
