import type { ReactNode } from "react";
import { button } from "@/components/button";
import { ActionButton } from "@/components/form/action-button";
import { Link } from "@/components/link";
import { LocalDate } from "@/components/local-date";
import { Section } from "@/components/section";
import { Table } from "@/components/table";
import { listImports } from "@/lib/import/stripe/report";
import { countUninvited } from "@/lib/members/invite";
import { countOf } from "@/lib/typed-text";
import { pageAdmin, readerLocale } from "../../request";
import { AdminPage } from "../admin-page";
import { inviteEveryoneAction } from "./actions";
import { ImportBadge } from "./import-badge";

export const metadata = { title: "Import" };

const SOURCES = [
  {
    title: "From Stripe",
    path: "stripe",
    label: "Choose products",
    text: "Plans, customers, subscriptions and past payments of the Stripe account that this site uses.",
  },
  {
    title: "From a member list",
    path: "members",
    label: "Upload a list",
    text: "An export of Ghost or Substack, or any sheet with an email column. It brings free and complimentary members.",
  },
];

export default async function ImportPage(): Promise<ReactNode> {
  const admin = await pageAdmin("/admin/import");
  const [imports, uninvited, locale] = await Promise.all([listImports(admin), countUninvited(admin), readerLocale()]);
  return (
    <AdminPage
      title="Import"
      lead="Move an existing business in. An import charges nobody and mails nobody, and is safe to run again."
    >
      <div className="grid grid-cols-1 gap-6 md:grid-cols-2">
        {SOURCES.map(({ title, path, label, text }) => (
          <Section key={path} title={title}>
            <p className="text-muted">{text}</p>
            <Link href={`/admin/import/${path}`} className={button("secondary", "self-end justify-self-start")}>
              {label}
            </Link>
          </Section>
        ))}
      </div>
      {uninvited > 0 && (
        <Section title="Invitations">
          <p className="text-muted">
            Imported members choose a password through a mailed link. They also get it when they try to sign up or to
            reset a password.
          </p>
          <div className="flex flex-wrap gap-3">
            <ActionButton action={inviteEveryoneAction} kind="primary">
              Mail {countOf(uninvited, "invitation")}
            </ActionButton>
          </div>
        </Section>
      )}
      {imports.length > 0 && (
        <Section title="Recent imports">
          <Table
            label="Runs"
            rows={imports}
            columns={[
              {
                title: "Import",
                cell: ({ id, kind, dryRun }) => (
                  <Link href={`/admin/import/${kind}/${id}`} className="link">
                    {kind === "stripe" ? "Stripe" : "Member list"}
                    {dryRun && ", dry run"}
                  </Link>
                ),
              },
              { title: "Status", cell: ({ status }) => <ImportBadge status={status} /> },
              { title: "Begun", cell: ({ createdAt }) => <LocalDate date={createdAt} locale={locale} /> },
            ]}
          />
        </Section>
      )}
    </AdminPage>
  );
}
