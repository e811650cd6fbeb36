import type { ReactNode } from "react";
import { BackLink } from "@/components/back-link";
import { DoneNotice } from "@/components/done-notice";
import { Notice } from "@/components/notice";
import { Section } from "@/components/section";
import type { Account } from "@/lib/accounts/actor";
import { isBursarError } from "@/lib/bursar-error";
import { describeQuestion } from "@/lib/import/members/date-order";
import { previewList } from "@/lib/import/members/preview-list";
import { describeGuess, SOURCE_NAMES } from "@/lib/import/members/summary";
import { findUpload, type Upload } from "@/lib/import/members/uploads";
import { formatSize } from "@/lib/media/kinds";
import { orNotFound, orRefusal, pageAdmin, readerLocale, readQuery, type SearchParams } from "../../../../request";
import { UploadBadge } from "../upload-badge";
import { OptionsForm } from "./options-form";
import { PreviewTable } from "./preview-table";
import { RunProgress } from "./run-progress";
import { RunResult } from "./run-result";

export const metadata = { title: "Member list" };

async function Draft({ admin, upload }: { admin: Account; upload: Upload }): Promise<ReactNode> {
  const [preview, locale] = await Promise.all([orRefusal(previewList(admin, upload.id)), readerLocale()]);
  if (isBursarError(preview)) return preview.message !== upload.error && <Notice tone="bad">{preview.message}</Notice>;
  const { source, question, guessedLine } = preview;
  return (
    <>
      {question && <Notice tone="warning">{describeQuestion(question)} Choose below, then go on.</Notice>}
      <Section title="Preview">
        <p className="-mt-2 text-sm text-muted">
          The first rows, read as {SOURCE_NAMES[source]}. A dry run checks them all, also against existing accounts.
        </p>
        {guessedLine && <Notice tone="neutral">{describeGuess(guessedLine)}</Notice>}
        <PreviewTable preview={preview} locale={locale} />
      </Section>
      <Section title="Columns and options">
        <OptionsForm upload={upload} preview={preview} />
      </Section>
    </>
  );
}

type Props = { params: Promise<{ id: string }>; searchParams: SearchParams };

export default async function MemberListPage({ params, searchParams }: Props): Promise<ReactNode> {
  const [{ id }, { done, cursor }] = await Promise.all([params, readQuery(searchParams)]);
  const admin = await pageAdmin(`/admin/import/members/${id}`);
  const upload = await orNotFound(findUpload(admin, id));
  const { status, dryRun, options, progress, error, updatedAt } = upload;
  return (
    <div className="page grid max-w-5xl grid-cols-1 gap-6 py-10 sm:py-14">
      <div>
        <BackLink href="/admin/import/members">All member lists</BackLink>
        <h1 className="text-4xl">{options.name}</h1>
        <p className="mt-2 flex items-center gap-3 text-muted">
          {formatSize(options.bytes)} <UploadBadge upload={upload} />
        </p>
      </div>
      <DoneNotice key={updatedAt.getTime()} text={done && status === "draft" && "The preview follows your choices."} />
      {error && <Notice tone="bad">{error}</Notice>}
      <RunResult admin={admin} upload={upload} cursor={cursor} />
      {status === "running" ? (
        <Section title={dryRun ? "Checking the list" : "Importing"}>
          <RunProgress share={progress.share} />
        </Section>
      ) : (
        (status !== "done" || dryRun) && <Draft admin={admin} upload={upload} />
      )}
    </div>
  );
}
