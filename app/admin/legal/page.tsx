import type { ReactNode } from "react";
import { Form } from "@/components/form/form";
import { MarkdownEditor } from "@/components/form/markdown-editor";
import { SaveButton } from "@/components/form/save-button";
import { Section } from "@/components/section";
import { LegalKind } from "@/lib/db/generated/enums";
import { LEGAL_TITLES } from "@/lib/site/legal-titles";
import { findLegalPage } from "@/lib/site/site";
import { pageAdmin } from "../../request";
import { AdminPage } from "../admin-page";
import { saveLegalPageAction } from "./actions";

export const metadata = { title: "Terms and privacy" };

export default async function LegalPagesPage(): Promise<ReactNode> {
  await pageAdmin("/admin/legal");
  return (
    <AdminPage title="Terms and privacy" lead="Each is linked from every page and from sign-up, once it has a text.">
      {Object.values(LegalKind).map(async (kind) => (
        <Section key={kind} title={LEGAL_TITLES[kind]}>
          <Form action={saveLegalPageAction} hidden={{ kind }}>
            <MarkdownEditor id={kind} hint="In Markdown." saved={(await findLegalPage(kind))?.body ?? ""} />
            <SaveButton>Save {LEGAL_TITLES[kind].toLowerCase()}</SaveButton>
          </Form>
        </Section>
      ))}
    </AdminPage>
  );
}
