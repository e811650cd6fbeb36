import { randomUUID } from "node:crypto";
import type { ReactNode } from "react";
import { Badge } from "@/components/badge";
import { ActionButton } from "@/components/form/action-button";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { PriceFields } from "@/components/form/price-fields";
import { SubmitButton } from "@/components/form/submit-button";
import { Section } from "@/components/section";
import type { Product } from "@/lib/db/generated/client";
import { formatMoney } from "@/lib/money/format-money";
import { homeCurrency } from "@/lib/plans/list-plans";
import { listCreditPacks } from "@/lib/products/credit-packs";
import { countOf } from "@/lib/typed-text";
import { pageAdmin, readerLocale, readQuery, type SearchParams } from "../../request";
import { AdminPage } from "../admin-page";
import { archivePackAction, savePackAction } from "./actions";

export const metadata = { title: "Credits" };

function PackForm({ pack, currency }: { pack?: Product; currency: string }): ReactNode {
  return (
    <Form action={savePackAction} hidden={{ id: pack?.id ?? randomUUID() }}>
      <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-4">
        <Field name="name" label="Name" defaultValue={pack?.name} autoComplete="off" required />
        <Field
          name="credits"
          label="Credits"
          defaultValue={pack?.credits?.toString()}
          inputMode="numeric"
          autoComplete="off"
          required
        />
        <PriceFields price={pack} currency={currency} />
      </div>
      <SubmitButton className="justify-self-start">{pack ? "Save pack" : "Create pack"}</SubmitButton>
    </Form>
  );
}

export default async function CreditPacksPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const admin = await pageAdmin("/admin/credits");
  const [packs, currency, { done }, locale] = await Promise.all([
    listCreditPacks(admin),
    homeCurrency(),
    readQuery(searchParams),
    readerLocale(),
  ]);
  return (
    <AdminPage
      title="Credits"
      lead="Learners buy packs of credits, and spend them on courses that have a credit price."
      notice={done && "The pack is saved."}
    >
      <ul className="grid gap-4 empty:hidden">
        {packs.map((pack) => (
          <li key={pack.id} className="card flex flex-wrap items-start gap-4">
            <div className="min-w-0 flex-1">
              <h2 className="text-xl">
                {pack.name} {pack.archived && <Badge>Archived</Badge>}
              </h2>
              <p className="mt-1 text-muted">
                {countOf(pack.credits ?? 0, "credit")} for {formatMoney(pack, locale)}
              </p>
            </div>
            <ActionButton action={archivePackAction} hidden={{ id: pack.id, archived: String(!pack.archived) }}>
              {pack.archived ? "Restore" : "Archive"}
              <span className="sr-only"> {pack.name}</span>
            </ActionButton>
            <details key={pack.revision} className="basis-full text-sm">
              <summary className="cursor-pointer py-1 font-medium text-muted">Edit</summary>
              <div className="mt-3">
                <PackForm pack={pack} currency={currency} />
              </div>
            </details>
          </li>
        ))}
      </ul>
      <Section title="New pack">
        <PackForm key={packs.length} currency={currency} />
      </Section>
    </AdminPage>
  );
}
