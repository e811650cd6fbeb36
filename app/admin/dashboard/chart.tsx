"use client";

import type { ReactNode } from "react";
import {
  Area,
  Bar,
  CartesianGrid,
  ComposedChart,
  ReferenceLine,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from "recharts";
import { exponent } from "@/lib/money/currencies";
import { formatMoney } from "@/lib/money/format-money";

export type Series = { key: string; name: string; colour: string };

type Props = {
  title: string;
  kind: "area" | "bars";
  /** Each has the period's `label`, and an amount under each series' key. */
  points: Record<string, string | number>[];
  series: Series[];
  currency: string;
  locale: string;
};

const AXIS = { tickLine: false, axisLine: false, tick: { fill: "var(--color-muted)", fontSize: 12 } };
const TOOLTIP = {
  background: "var(--color-card)",
  border: "1px solid var(--color-line)",
  borderRadius: 8,
  fontSize: 13,
};

export function Chart({ title, kind, points, series, currency, locale }: Props): ReactNode {
  const short = new Intl.NumberFormat(locale, {
    style: "currency",
    currency,
    notation: "compact",
    maximumSignificantDigits: 3,
  });
  return (
    <div className="h-60 wrap-normal">
      <ResponsiveContainer>
        <ComposedChart data={points} title={title} stackOffset="sign" margin={{ top: 8, right: 4, bottom: 0, left: 0 }}>
          <CartesianGrid vertical={false} stroke="var(--color-line)" />
          <XAxis dataKey="label" minTickGap={28} {...AXIS} />
          <YAxis
            width="auto"
            allowDecimals={false}
            tickFormatter={(amount: number) => short.format(amount / 10 ** exponent(currency))}
            {...AXIS}
          />
          <ReferenceLine y={0} stroke="var(--color-edge)" />
          <Tooltip
            cursor={{ stroke: "var(--color-edge)" }}
            contentStyle={TOOLTIP}
            itemStyle={{ color: "var(--color-ink)" }}
            isAnimationActive={false}
            formatter={(amount) => formatMoney({ amount: Number(amount), currency }, locale)}
          />
          {series.map(({ key, name, colour }) => {
            const shared = { dataKey: key, name, fill: colour, isAnimationActive: false };
            return kind === "area" ? (
              <Area
                key={key}
                {...shared}
                stroke={colour}
                strokeWidth={2}
                fillOpacity={0.14}
                dot={points.length === 1}
              />
            ) : (
              <Bar key={key} {...shared} stackId="all" maxBarSize={36} />
            );
          })}
        </ComposedChart>
      </ResponsiveContainer>
    </div>
  );
}
