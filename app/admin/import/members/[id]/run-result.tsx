import type { ReactNode } from "react";
import { Pager } from "@/components/pager";
import { Section } from "@/components/section";
import { Table } from "@/components/table";
import type { Account } from "@/lib/accounts/actor";
import type { Remark } from "@/lib/import/members/read-member";
import { describeSummary } from "@/lib/import/members/summary";
import { listRejectedRows, type Upload } from "@/lib/import/members/uploads";
import { countOf } from "@/lib/typed-text";
import { orNotFound } from "../../../../request";

function Remarks({ label, rows }: { label: string; rows: Remark[] }): ReactNode {
  return (
    <Table
      label={label}
      rows={rows}
      columns={[
        { title: "Line", cell: ({ line }) => line },
        { title: "Cause", cell: ({ reason }) => <span className="wrap-anywhere">{reason}</span> },
      ]}
    />
  );
}

type Props = { admin: Account; upload: Upload; cursor?: string };

export async function RunResult({ admin, upload: { id, progress }, cursor }: Props): Promise<ReactNode> {
  const { summary, warnings = [] } = progress;
  if (!summary) return null;
  const { rows, nextCursor } = await orNotFound(listRejectedRows(admin, id, { limit: 50, cursor }));
  return (
    <>
      <Section title={summary.dryRun ? "Result of the dry run" : "Result"}>
        <div role="status" className="grid gap-1.5 text-sm">
          {describeSummary(summary).map((sentence) => (
            <p key={sentence}>{sentence}</p>
          ))}
        </div>
      </Section>
      {summary.rejected > 0 && (
        <Section title="Rejected lines">
          <Remarks label="Lines and why they are rejected" rows={rows} />
          <Pager path={`/admin/import/members/${id}`} query={{ cursor }} nextCursor={nextCursor} />
        </Section>
      )}
      {warnings.length > 0 && (
        <Section title="Warnings">
          <p className="-mt-2 text-sm text-muted">
            These rows count as members, with a part left out.
            {summary.warnings > warnings.length &&
              ` Shown are the first ${warnings.length} of ${countOf(summary.warnings, "warning")}.`}
          </p>
          <Remarks label="Lines and what is left out" rows={warnings} />
        </Section>
      )}
    </>
  );
}
