import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { EmptyState } from "@/components/empty-state";
import { ActionButton } from "@/components/form/action-button";
import { KeepRefreshing } from "@/components/keep-refreshing";
import { LocalTime } from "@/components/local-time";
import { Table } from "@/components/table";
import { listFailedJobs, MOST_JOBS_SHOWN } from "@/lib/operations/jobs";
import { pageAdmin, readerLocale } from "../../request";
import { AdminPage } from "../admin-page";
import { MemberLink } from "../filtered-list";
import { retryJobAction } from "./actions";

export const metadata = { title: "Failed jobs" };

export default async function FailedJobsPage(): Promise<ReactNode> {
  const [jobs, locale] = await Promise.all([pageAdmin("/admin/jobs").then(listFailedJobs), readerLocale()]);
  return (
    <AdminPage
      title="Failed jobs"
      lead="Mails and other work whose last try failed. Each is tried again by itself for about a week."
    >
      {jobs.length === 0 ? (
        <EmptyState icon={CircleCheck} title="Nothing has failed">
          A mail that cannot be sent, or a job that cannot be done, is listed here with its error.
        </EmptyState>
      ) : (
        <>
          <KeepRefreshing />
          <div className="flex flex-wrap items-center gap-3 text-sm text-muted">
            <ActionButton action={retryJobAction} hidden={{ jobId: "all" }}>
              Retry all now
            </ActionButton>
            {jobs.length === MOST_JOBS_SHOWN && `These are the newest ${MOST_JOBS_SHOWN}.`}
          </div>
          <div className="card py-2 sm:py-3">
            <Table
              label="Jobs"
              rows={jobs}
              columns={[
                {
                  title: "Job",
                  cell: ({ name, mailKind }) => (mailKind ? `Mail: ${mailKind}` : name).replace(/[-_]/g, " "),
                },
                {
                  title: "For",
                  cell: ({ memberId: id, email }) =>
                    id && email && <MemberLink member={{ id, email, name: "", deletedAt: null }} />,
                },
                { title: "Error", cell: ({ error }) => <span className="wrap-anywhere">{error?.slice(0, 500)}</span> },
                { title: "Tries", figure: true, cell: ({ tries }) => tries },
                {
                  title: "Next try",
                  cell: ({ nextTryAt }) => (nextTryAt ? <LocalTime date={nextTryAt} locale={locale} /> : "Given up"),
                },
                {
                  title: "Action",
                  cell: ({ id }) => (
                    <ActionButton key={id} action={retryJobAction} hidden={{ jobId: id }} kind="quiet">
                      Retry
                    </ActionButton>
                  ),
                },
              ]}
            />
          </div>
        </>
      )}
    </AdminPage>
  );
}
