import type { ReactNode } from "react";
import { Section } from "@/components/section";
import type { MrrMovement } from "@/lib/db/generated/enums";
import { formatMonth } from "@/lib/locale";
import type { Dashboard } from "@/lib/metrics/load-dashboard";
import { formatMoney } from "@/lib/money/format-money";
import { Chart, type Series } from "./chart";
import { Sum } from "./figures";

const ACCENT = "var(--color-accent)";

const MOVEMENTS: (Series & { key: MrrMovement })[] = [
  { key: "new", name: "New", colour: ACCENT },
  { key: "expansion", name: "Expansion", colour: "var(--color-name)" },
  { key: "reactivation", name: "Reactivation", colour: "var(--color-keyword)" },
  { key: "contraction", name: "Contraction", colour: "var(--color-warning)" },
  { key: "churn", name: "Churn", colour: "var(--color-danger)" },
];

const BESIDE = "grid grid-cols-1 gap-x-10 gap-y-5 md:grid-cols-[minmax(0,1fr)_15rem]";

export function Charts({
  dashboard: { currency, recurring, money },
  locale,
}: {
  dashboard: Dashboard;
  locale: string;
}): ReactNode {
  const amount = (value: number): string => formatMoney({ amount: value, currency }, locale);
  const day = new Intl.DateTimeFormat(locale, { month: "short", day: "numeric", timeZone: "UTC" });
  const labelled = <Point extends { period: string }>(points: Point[]): (Point & { label: string })[] =>
    points.map((point) => ({
      ...point,
      label: point.period.length > 7 ? day.format(new Date(point.period)) : formatMonth(point.period, locale),
    }));
  const [shared, points] = [{ currency, locale }, labelled(recurring.periods)];
  const { payments, refunds, disputes, tax, net } = money.revenue;
  return (
    <>
      <Section title="Monthly recurring revenue">
        <Chart
          title="MRR over time"
          kind="area"
          points={points}
          series={[{ key: "mrr", name: "MRR", colour: ACCENT }]}
          {...shared}
        />
      </Section>
      <Section title="How MRR moved">
        <div className={BESIDE}>
          <Chart title="Movement of MRR over time" kind="bars" points={points} series={MOVEMENTS} {...shared} />
          <Sum
            lines={[
              { label: "At the start", value: amount(recurring.mrrBefore) },
              ...MOVEMENTS.map(({ key, name, colour }) => ({
                label: name,
                colour,
                value: amount(recurring.movement[key]),
              })),
              { label: "At the end", value: amount(recurring.mrr) },
            ]}
          />
        </div>
      </Section>
      <Section title="Net revenue">
        <div className={BESIDE}>
          <Chart
            title="Net revenue over time"
            kind="bars"
            points={labelled(money.periods)}
            series={[{ key: "net", name: "Net revenue", colour: ACCENT }]}
            {...shared}
          />
          <Sum
            lines={Object.entries({
              Payments: payments,
              Refunds: -refunds,
              Disputes: -disputes,
              Tax: -tax,
              Net: net,
            }).map(([label, value]) => ({
              label,
              value: amount(value),
            }))}
          />
        </div>
      </Section>
    </>
  );
}
