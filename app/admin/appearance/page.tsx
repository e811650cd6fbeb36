import type { ReactNode } from "react";
import { ActionButton } from "@/components/form/action-button";
import { Field, TextAreaField } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Uploader } from "@/components/form/uploader";
import { Section } from "@/components/section";
import { BODY_LIMIT } from "@/lib/limits/read-body";
import { logoPath } from "@/lib/site/site";
import { currentSite, pageAdmin, readQuery, type SearchParams } from "../../request";
import { AdminPage } from "../admin-page";
import { removeLogoAction, saveAppearanceAction } from "./actions";

export const metadata = { title: "Appearance" };

export default async function AppearancePage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await pageAdmin("/admin/appearance");
  const [{ logo, accentColour, homeHeading, homeText }, { done }] = await Promise.all([
    currentSite(),
    readQuery(searchParams),
  ]);
  return (
    <AdminPage
      title="Appearance"
      lead="How the site looks, and its first words."
      notice={done && "The appearance is saved."}
    >
      <Section title="Logo">
        {logo && (
          <div className="flex flex-wrap items-center gap-4">
            <img src={logoPath(logo)} alt="The logo" className="max-h-20 max-w-48" />
            <ActionButton action={removeLogoAction} kind="quiet">
              Remove logo
            </ActionButton>
          </div>
        )}
        <Uploader
          path="/api/logo"
          accept="image/*"
          maxBytes={BODY_LIMIT}
          label="Upload a logo"
          hint="Shown beside the site’s name, in the browser’s tab and in previews of links. Choose one that suits both light and dark pages."
        />
      </Section>
      <Form action={saveAppearanceAction} className="grid gap-6">
        <Section title="Colour">
          <Field
            name="accentColour"
            label="Accent colour"
            type="color"
            defaultValue={accentColour}
            hint="For buttons and links, also in mail. It is made darker or lighter where it would be hard to read."
          />
        </Section>
        <Section title="Home page">
          <Field name="homeHeading" label="Heading" defaultValue={homeHeading} autoComplete="off" />
          <TextAreaField
            name="homeText"
            label="Text"
            rows={3}
            defaultValue={homeText}
            hint="Search engines and previews of links show it too."
          />
        </Section>
        <SubmitButton className="px-6 sm:justify-self-start">Save appearance</SubmitButton>
      </Form>
    </AdminPage>
  );
}
