import type { ReactNode } from "react";
import { button } from "@/components/button";
import { ActionButton } from "@/components/form/action-button";
import { KeepRefreshing } from "@/components/keep-refreshing";
import { Link } from "@/components/link";
import { Notice } from "@/components/notice";
import { Section } from "@/components/section";
import { Table } from "@/components/table";
import { describeOutcome, describeProgress, findReport, type Report } from "@/lib/import/stripe/report";
import { orNotFound, pageAdmin } from "../../../../request";
import { AdminPage } from "../../../admin-page";
import { startStripeImportAction } from "../../actions";

export const metadata = { title: "Import from Stripe" };

const STALLED_MS = 120_000;

function NextSteps({ report: { status, dryRun, options, updatedAt }, at }: { report: Report; at: number }): ReactNode {
  const start = (run: string, label: string): ReactNode => (
    <ActionButton
      action={startStripeImportAction}
      hidden={{ run, products: options.products.map(({ id }) => id).join() }}
      kind="primary"
    >
      {label}
    </ActionButton>
  );
  // One that was begun at the command line has no job that would take it up again.
  const stopped = status === "failed" || (status === "running" && at - updatedAt.getTime() > STALLED_MS);
  return (
    <div className="flex flex-wrap gap-3 empty:hidden">
      {stopped && start(dryRun ? "dry" : "real", "Go on from here")}
      {status === "done" && dryRun && start("real", "Import now")}
      {status === "done" && !dryRun && (
        <>
          <Link href="/admin/plans" className={button()}>
            Check the plans’ order
          </Link>
          <Link href="/admin/import" className={button("secondary")}>
            Invite the members
          </Link>
        </>
      )}
    </div>
  );
}

export default async function StripeReportPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  const report = await orNotFound(findReport(await pageAdmin(`/admin/import/stripe/${id}`), id));
  const { status, dryRun, error, options, progress, counts, customers, conflicts } = report;
  return (
    <AdminPage
      title={dryRun ? "Dry run of an import" : "Import from Stripe"}
      lead={options.products.map(({ name }) => name).join(", ")}
    >
      {error && <Notice tone="bad">{error}</Notice>}
      {status === "done" && (
        <Notice tone="good">
          {dryRun ? "The dry run is done. Nothing was imported." : "The import is done. Nobody was charged or mailed."}
        </Notice>
      )}
      <Section title={status === "done" ? "Result" : "Progress"}>
        {status === "running" && <KeepRefreshing />}
        {status !== "done" && (
          <label className="grid gap-2 text-sm text-muted">
            {describeProgress(report)}
            <progress
              value={progress.step === "members" ? customers - counts.waiting : 0}
              max={customers || 1}
              className="bar"
            />
          </label>
        )}
        <dl className="grid max-w-md gap-2 text-sm">
          {Object.entries(describeOutcome(report)).map(([label, count]) => (
            <div key={label} className="flex justify-between gap-4">
              <dt className="text-muted">{label}</dt>
              <dd className="font-medium whitespace-nowrap tabular-nums">{count}</dd>
            </div>
          ))}
        </dl>
        <NextSteps report={report} at={new Date().getTime()} />
      </Section>
      {conflicts.length > 0 && (
        <Section title="Conflicts">
          <p className="-mt-2 text-sm text-muted">
            These customers are not imported. Settle each, and import again.
            {counts.conflict > conflicts.length &&
              ` Only the first ${conflicts.length} are shown. The command line lists all.`}
          </p>
          <Table
            label="Customers"
            rows={conflicts}
            columns={[
              {
                title: "Customer",
                cell: ({ email, stripeId }) => (
                  <span className="wrap-anywhere">
                    {email} <span className="block text-xs text-muted">{stripeId}</span>
                  </span>
                ),
              },
              { title: "Why", cell: ({ conflict }) => <span className="wrap-anywhere">{conflict}</span> },
            ]}
          />
        </Section>
      )}
    </AdminPage>
  );
}
