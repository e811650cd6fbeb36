import type { ReactNode } from "react";
import { Section } from "@/components/section";
import { Table } from "@/components/table";
import { CANCEL_REASONS } from "@/lib/billing/cancel-subscription";
import type { Dashboard } from "@/lib/metrics/load-dashboard";
import { formatMoney } from "@/lib/money/format-money";

// Stripe's portal offers two more reasons than our own page, and Stripe has two of its own.
const REASONS: Record<string, string> = {
  ...CANCEL_REASONS,
  customer_service: "The service is not good enough",
  too_complex: "It is too hard to use",
  payment_failed: "A payment failed",
  payment_disputed: "A payment was disputed",
};

export function Breakdowns({
  dashboard: { currency, recurring, outcomes },
  locale,
}: {
  dashboard: Dashboard;
  locale: string;
}): ReactNode {
  const most = outcomes.reasons[0]?.count;
  return (
    <div className="grid grid-cols-1 gap-6 md:grid-cols-2 [&>section]:content-start">
      <Section title="Subscribers by plan">
        {recurring.plans.length === 0 ? (
          <p className="text-sm text-muted">Nobody subscribes in this currency.</p>
        ) : (
          <Table
            label="Plans"
            rows={recurring.plans}
            columns={[
              { title: "Plan", cell: ({ name }) => name },
              { title: "Paying", figure: true, cell: ({ subscribers }) => subscribers },
              { title: "On trial", figure: true, cell: ({ trials }) => trials },
              { title: "MRR", figure: true, cell: ({ mrr: amount }) => formatMoney({ amount, currency }, locale) },
            ]}
          />
        )}
      </Section>
      <Section title="Why people cancelled">
        {!most && <p className="text-sm text-muted">Nobody cancelled in this time.</p>}
        <ul className="grid gap-3 text-sm empty:hidden">
          {outcomes.reasons.map(({ reason, count }) => (
            <li key={reason} className="grid grid-cols-[1fr_auto] gap-1">
              {reason ? (REASONS[reason] ?? reason) : "No reason given"}
              <span className="tabular-nums">{count}</span>
              <progress aria-hidden value={count} max={most} className="bar col-span-2" />
            </li>
          ))}
        </ul>
      </Section>
    </div>
  );
}
