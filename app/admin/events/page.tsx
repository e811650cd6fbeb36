import type { ReactNode } from "react";
import { Badge } from "@/components/badge";
import { labelsOf } from "@/components/filter-form";
import { ActionButton } from "@/components/form/action-button";
import { KeepChecking } from "@/components/keep-checking";
import { LocalTime } from "@/components/local-time";
import type { Tone } from "@/components/tone";
import { EventStatus } from "@/lib/db/generated/enums";
import { listEvents } from "@/lib/operations/events";
import { countOf } from "@/lib/typed-text";
import { pageAdmin, readerLocale, readQuery, type SearchParams } from "../../request";
import { AdminPage } from "../admin-page";
import { FilteredList } from "../filtered-list";
import { replayEventAction } from "./actions";

export const metadata = { title: "Events" };

const TONES: Record<EventStatus, Tone> = { pending: "warning", handled: "good", ignored: "neutral", failed: "bad" };
const STATUSES = labelsOf(Object.values(EventStatus));

export default async function EventsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [admin, query, locale] = await Promise.all([
    pageAdmin("/admin/events"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  return (
    <AdminPage
      title="Events"
      lead="What Stripe has sent. Replaying one reads Stripe again, so it never does anything twice."
    >
      <FilteredList
        path="/admin/events"
        noun="events"
        query={query}
        filters={[
          { name: "q", label: "Type, or the id of an event or a customer", type: "search" },
          { name: "status", label: "Status", choices: STATUSES },
        ]}
        list={(filters, page) => listEvents(admin, filters, page)}
        columns={[
          {
            title: "Event",
            cell: ({ id, type, subject }) => (
              <span className="wrap-anywhere">
                <span className="font-medium">{type}</span>
                <span className="block text-xs text-muted">
                  {id} {subject?.split(":")[1]}
                </span>
              </span>
            ),
          },
          { title: "Status", cell: ({ status }) => <Badge tone={TONES[status]}>{STATUSES[status]}</Badge> },
          {
            title: "Outcome",
            cell: ({ outcome, attempts, recovered }) => (
              <span className="wrap-anywhere">
                {recovered && "It never arrived, and was fetched. "}
                {outcome?.slice(0, 500)} {attempts > 0 && `(${countOf(attempts, "failure")})`}
              </span>
            ),
          },
          { title: "Received", cell: ({ receivedAt }) => <LocalTime date={receivedAt} locale={locale} /> },
          {
            title: "Action",
            cell: ({ id, subject, status, attempts }) =>
              subject && (
                <>
                  <ActionButton key={id} action={replayEventAction} hidden={{ eventId: id }} kind="quiet">
                    Replay<span className="sr-only"> {id}</span>
                  </ActionButton>
                  {status === "pending" && attempts === 0 && <KeepChecking />}
                </>
              ),
          },
        ]}
      />
    </AdminPage>
  );
}
