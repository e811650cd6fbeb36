import { timingSafeEqual } from "node:crypto";
import { Counter, Gauge, Registry } from "prom-client";
import { hashToken } from "../accounts/secret-token";
import { BursarError } from "../bursar-error";
import { settings } from "../config/settings";
import { db } from "../db/client";
import { countFailedJobs } from "../operations/jobs";
import { COUNTERS, flushCounts } from "./counters";
import { secondsSinceBeat } from "./heartbeat";

function requireToken(sent: string | undefined): void {
  const { metricsToken } = settings();
  if (!metricsToken) throw new BursarError("not_found", "Set METRICS_TOKEN to turn the metrics on.");
  if (!timingSafeEqual(Buffer.from(hashToken(sent ?? "")), Buffer.from(hashToken(metricsToken))))
    throw new BursarError("signed_out", "Send METRICS_TOKEN as “Authorization: Bearer TOKEN”.");
}

const secondsSince = (time: Date | null | undefined): number | null =>
  time ? (Date.now() - Number(time)) / 1000 : null;

/** What has never happened was infinitely long ago, so that one alert covers both. */
async function readGauges(): Promise<Record<string, [help: string, value: number]>> {
  const [pending, failed, jobs, sinceBeat, run] = await Promise.all([
    db().stripeEvent.aggregate({ where: { status: "pending" }, _count: true, _min: { receivedAt: true } }),
    db().stripeEvent.count({ where: { status: "failed" } }),
    countFailedJobs(),
    secondsSinceBeat(),
    db().reconciliation.findFirst({
      where: { dryRun: false, error: null, finishedAt: { not: null } },
      include: { _count: { select: { differences: { where: { repaired: false } } } } },
      orderBy: { id: "desc" },
    }),
  ]);
  return {
    events_pending: ["Events that wait to be handled.", pending._count],
    event_lag_seconds: ["How long the oldest of them has waited.", secondsSince(pending._min.receivedAt) ?? 0],
    events_failed: ["Events that were given up, and wait for an admin.", failed],
    jobs_failed: ["Jobs and mails whose last try failed.", jobs],
    drift_unrepaired: ["Differences that the last reconciliation left.", run?._count.differences ?? 0],
    reconciliation_age_seconds: ["Time since a reconciliation finished.", secondsSince(run?.finishedAt) ?? Infinity],
    worker_silence_seconds: ["Time since a worker was last alive.", sinceBeat ?? Infinity],
  };
}

/** The whole site's metrics, in Prometheus's text format. */
export async function renderMetrics(token: string | undefined): Promise<Response> {
  requireToken(token);
  await flushCounts();
  const [registry, rows] = [new Registry(), await db().counter.findMany()];
  const registers = [registry];
  for (const [name, [help, value]] of Object.entries(await readGauges()))
    new Gauge({ name: `bursar_${name}`, help, registers }).set(value);
  for (const [name, { help, label, values }] of Object.entries(COUNTERS)) {
    const counter = new Counter({ name: `bursar_${name}_total`, help, labelNames: [label], registers });
    for (const value of values)
      counter.labels(value).inc(Number(rows.find((row) => row.name === name && row.label === value)?.value ?? 0));
  }
  return new Response(await registry.metrics(), {
    headers: { "Content-Type": registry.contentType, "Cache-Control": "no-store" },
  });
}
