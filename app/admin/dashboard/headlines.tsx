import type { ReactNode } from "react";
import type { Dashboard } from "@/lib/metrics/load-dashboard";
import { formatMoney } from "@/lib/money/format-money";
import { countOf } from "@/lib/typed-text";
import { Figure } from "./figures";

export function Headlines({ dashboard, locale }: { dashboard: Dashboard; locale: string }): ReactNode {
  const { currency, recurring, money, outcomes, churnRate, trialConversion, revenuePerSubscriber, lifetimeValue } =
    dashboard;
  const amount = (value: number | null): string | null =>
    value === null ? null : formatMoney({ amount: value, currency }, locale);
  const percent = (value: number | null): string | null =>
    value?.toLocaleString(locale, { style: "percent", maximumFractionDigits: 1 }) ?? null;
  const { mrr, subscribers, churn, ending } = recurring;
  const { atRisk, recovered } = money;
  return (
    <dl className="grid grid-cols-2 gap-3 lg:grid-cols-4">
      <Figure label="MRR" value={amount(mrr)} note={`From ${countOf(subscribers, "subscriber")}`} />
      <Figure
        label="Set to end"
        value={amount(ending.mrr)}
        note={`${countOf(ending.count, "cancellation")}, already out of MRR`}
      />
      <Figure label="Churn rate" value={percent(churnRate)} note={`${churn.lost} of ${churn.of} lost in 30 days`} />
      <Figure
        label="Trial conversion"
        value={percent(trialConversion)}
        note={`${outcomes.trials.converted} of ${countOf(outcomes.trials.of, "trial")} that ended`}
      />
      <Figure label="Revenue per subscriber" value={amount(revenuePerSubscriber)} note="A month" />
      <Figure
        label="Lifetime value"
        value={amount(lifetimeValue)}
        note={churn.lost ? "At this churn rate" : "There is none without churn"}
      />
      <Figure
        label="At risk now"
        value={amount(atRisk.amount)}
        note={`${countOf(atRisk.count, "failed renewal")} still being tried`}
      />
      <Figure
        label="Recovered"
        value={amount(recovered.amount)}
        note={`${countOf(recovered.count, "failed renewal")} paid after all`}
      />
    </dl>
  );
}
