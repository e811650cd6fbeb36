import type { ReactNode } from "react";
import { Choice } from "@/components/form/choice";
import { ChoiceGroup } from "@/components/form/choice-group";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Notice } from "@/components/notice";
import { isBursarError } from "@/lib/bursar-error";
import type { FoundProduct } from "@/lib/import/stripe/products";
import { listProductsToImport } from "@/lib/import/stripe/stripe-import";
import { formatPrice } from "@/lib/plans/intervals";
import { orRefusal, pageAdmin, readerLocale } from "../../../request";
import { AdminPage } from "../../admin-page";
import { startStripeImportAction } from "../actions";

export const metadata = { title: "Import from Stripe" };

function ProductForm({ products, locale }: { products: FoundProduct[]; locale: string }): ReactNode {
  const { plans = [], others = [] } = Object.groupBy(products, ({ isPlan }) => (isPlan ? "plans" : "others"));
  return (
    <Form action={startStripeImportAction} className="card grid gap-6">
      {plans.length > 0 && (
        <p className="text-sm text-muted">
          These are plans already, and their subscribers are included: {plans.map(({ name }) => name).join(", ")}.
        </p>
      )}
      {others.length > 0 && (
        <ChoiceGroup legend="Products that become plans, lowest first">
          {others.map(({ id, name, archived, prices }) => (
            <Choice
              key={id}
              type="checkbox"
              name="productIds"
              value={id}
              hint={prices
                .map((price) => `${formatPrice(price, locale)}${price.active ? "" : " (archived)"}`)
                .join(", ")}
            >
              {name}
              {archived && " (archived)"}
            </Choice>
          ))}
        </ChoiceGroup>
      )}
      <ChoiceGroup legend="How">
        <Choice
          type="radio"
          name="run"
          value="dry"
          defaultChecked
          hint="Counts what would be imported and finds conflicts."
        >
          Dry run
        </Choice>
        <Choice
          type="radio"
          name="run"
          value="real"
          hint="From then on, Bursar manages these subscriptions and mails their learners."
        >
          Import
        </Choice>
      </ChoiceGroup>
      <SubmitButton className="justify-self-start px-6">Start</SubmitButton>
    </Form>
  );
}

export default async function StripeImportPage(): Promise<ReactNode> {
  const products = await orRefusal(listProductsToImport(await pageAdmin("/admin/import/stripe")));
  return (
    <AdminPage
      title="Import from Stripe"
      lead="Each chosen product becomes a plan, with its prices. Customers who subscribe only to other products are left out."
    >
      {isBursarError(products) || products.length === 0 ? (
        <Notice tone="warning">
          {isBursarError(products) ? products.message : "The Stripe account has no product with a recurring price."}
        </Notice>
      ) : (
        <ProductForm products={products} locale={await readerLocale()} />
      )}
    </AdminPage>
  );
}
