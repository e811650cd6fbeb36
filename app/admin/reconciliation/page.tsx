import type { ReactNode } from "react";
import { Badge } from "@/components/badge";
import { ActionButton } from "@/components/form/action-button";
import { KeepChecking } from "@/components/keep-checking";
import { Link } from "@/components/link";
import { LocalTime } from "@/components/local-time";
import { Pager } from "@/components/pager";
import { Section } from "@/components/section";
import { Table } from "@/components/table";
import { listDifferences, listRuns, type Run } from "@/lib/repair/reports";
import { countOf } from "@/lib/typed-text";
import { currentSite, orNotFound, pageAdmin, readerLocale, readQuery, type SearchParams } from "../../request";
import { AdminPage } from "../admin-page";
import { reconcileAction } from "./actions";

export const metadata = { title: "Reconciliation" };

function Result({ run: { finishedAt, error, dryRun, differences, unrepaired } }: { run: Run }): ReactNode {
  if (error) return <span className="text-danger wrap-anywhere">Broke off. {error}</span>;
  if (!finishedAt) return <Badge tone="warning">Not finished</Badge>;
  if (differences === 0) return <Badge tone="good">All agree</Badge>;
  if (dryRun) return <Badge tone="warning">{countOf(differences, "difference")}, dry run</Badge>;
  return unrepaired ? (
    <Badge tone="bad">{unrepaired} not repaired</Badge>
  ) : (
    <Badge tone="good">{differences} repaired</Badge>
  );
}

export default async function ReconciliationPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [admin, query, locale] = await Promise.all([
    pageAdmin("/admin/reconciliation"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  const [runs, { eventsListedAt }] = await Promise.all([listRuns(admin, 14), currentSite()]);
  const run = runs.find(({ id }) => id === query.run) ?? runs[0];
  const differences = run && (await orNotFound(listDifferences(admin, run.id, { limit: 50, cursor: query.cursor })));
  return (
    <AdminPage
      title="Reconciliation"
      lead="Each night, every subscription, payment, refund and dispute is compared with Stripe, and repaired."
      notice={query.done && "The worker has been asked to reconcile."}
    >
      {query.done && <KeepChecking key={query.done} />}
      <div className="flex flex-wrap items-center gap-4 text-sm text-muted">
        <ActionButton action={reconcileAction}>Reconcile now</ActionButton>
        {eventsListedAt && (
          <p>
            The last look for missed events was on <LocalTime date={eventsListedAt} locale={locale} />.
          </p>
        )}
      </div>
      {run && differences && differences.rows.length > 0 && (
        <Section title="Differences">
          <p className="-mt-2 text-sm text-muted">
            Found on <LocalTime date={run.startedAt} locale={locale} />. Amounts are in the minor unit.
          </p>
          <Table
            label="Each difference"
            rows={differences.rows}
            columns={[
              {
                title: "What",
                cell: ({ object, stripeId, memberId }) => (
                  <span className="wrap-anywhere">
                    {memberId ? (
                      <Link href={`/admin/members/${memberId}`} className="link">
                        {object}
                      </Link>
                    ) : (
                      object
                    )}
                    <span className="block text-xs text-muted">{stripeId}</span>
                  </span>
                ),
              },
              { title: "At Stripe", cell: ({ theirs }) => <span className="wrap-anywhere">{theirs}</span> },
              { title: "Here", cell: ({ ours }) => <span className="wrap-anywhere">{ours ?? "Missing"}</span> },
              {
                title: "Outcome",
                cell: ({ repaired, problem }) => (repaired ? "Repaired" : (problem ?? "Left as it was")),
              },
            ]}
          />
          <Pager path="/admin/reconciliation" query={{ ...query, run: run.id }} nextCursor={differences.nextCursor} />
        </Section>
      )}
      {runs.length > 0 && (
        <Section title="Runs">
          <Table
            label="Recent runs"
            rows={runs}
            columns={[
              {
                title: "Begun",
                cell: ({ id, startedAt }) => (
                  <Link href={`/admin/reconciliation?run=${id}`} className="link">
                    <LocalTime date={startedAt} locale={locale} />
                  </Link>
                ),
              },
              {
                title: "Ended",
                cell: ({ finishedAt }) => finishedAt && <LocalTime date={finishedAt} locale={locale} />,
              },
              { title: "Compared", figure: true, cell: ({ compared }) => compared },
              { title: "Result", cell: (one) => <Result run={one} /> },
            ]}
          />
        </Section>
      )}
    </AdminPage>
  );
}
