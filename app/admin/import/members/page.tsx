import type { ReactNode } from "react";
import { Link } from "@/components/link";
import { LocalDate } from "@/components/local-date";
import { Section } from "@/components/section";
import { listRecentUploads } from "@/lib/import/members/uploads";
import { pageAdmin, readerLocale } from "../../../request";
import { AdminPage } from "../../admin-page";
import { ListUploader } from "./list-uploader";
import { UploadBadge } from "./upload-badge";

export const metadata = { title: "Import members" };

export default async function MemberListsPage(): Promise<ReactNode> {
  const admin = await pageAdmin("/admin/import/members");
  const [uploads, locale] = await Promise.all([listRecentUploads(admin), readerLocale()]);
  return (
    <AdminPage
      title="Import members"
      lead="From Ghost’s or Substack’s export, or any sheet with an email column. Nobody is mailed or charged."
    >
      <Section title="Upload a list">
        <ListUploader />
      </Section>
      {uploads.length > 0 && (
        <Section title="Recent lists">
          <ul className="divide-y divide-line text-sm">
            {uploads.map((upload) => (
              <li key={upload.id} className="flex flex-wrap items-center gap-x-4 gap-y-1 py-3">
                <Link href={`/admin/import/members/${upload.id}`} className="link mr-auto min-w-0">
                  {upload.options.name}
                </Link>
                <LocalDate date={upload.createdAt} locale={locale} />
                <UploadBadge upload={upload} />
              </li>
            ))}
          </ul>
        </Section>
      )}
    </AdminPage>
  );
}
