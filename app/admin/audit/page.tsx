import type { ReactNode } from "react";
import { LocalTime } from "@/components/local-time";
import { listActions } from "@/lib/audit/list-actions";
import { pageAdmin, readerLocale, readQuery, type SearchParams } from "../../request";
import { AdminPage } from "../admin-page";
import { FilteredList, MemberLink } from "../filtered-list";
import { ChangeList } from "./change-list";

export const metadata = { title: "Audit log" };

export default async function AuditPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [admin, query, locale] = await Promise.all([
    pageAdmin("/admin/audit"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  return (
    <AdminPage title="Audit log" lead="Everything that an admin has done. Entries cannot be changed or removed.">
      <FilteredList
        path="/admin/audit"
        noun="entries"
        query={query}
        filters={[{ name: "q", label: "Action, subject or email", type: "search" }]}
        list={(filters, page) => listActions(admin, filters, page)}
        columns={[
          { title: "When", cell: ({ at }) => <LocalTime date={at} locale={locale} /> },
          { title: "Who", cell: (entry) => (entry.admin ? <MemberLink member={entry.admin} /> : "The command line") },
          {
            title: "What",
            cell: ({ action, subject, member }) => (
              <>
                <span className="block font-medium">{action}</span>
                <span className="wrap-anywhere">{subject}</span> {member && <MemberLink member={member} />}
              </>
            ),
          },
          { title: "Changes", cell: ({ changes }) => <ChangeList changes={changes} /> },
        ]}
      />
    </AdminPage>
  );
}
