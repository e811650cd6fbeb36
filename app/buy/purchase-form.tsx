"use client";

import { useState, type ReactNode } from "react";
import { Choice } from "@/components/form/choice";
import { ChoiceGroup } from "@/components/form/choice-group";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import type { Product } from "@/lib/db/generated/client";
import { formatMoney } from "@/lib/money/format-money";
import { buyAction } from "./actions";

type Props = {
  product: Pick<Product, "id" | "kind" | "amount" | "currency" | "revision">;
  cards: { id: string; name: string }[];
  choices?: { quantity: string; gift: boolean; most: number };
  purchaseKey: string;
  taxed: boolean;
  locale: string;
};

export function PurchaseForm({ product, cards, choices, purchaseKey, taxed, locale }: Props): ReactNode {
  // Kept when the page's data is loaded again, so that a retry after an error is still the same purchase.
  const [key] = useState(purchaseKey);
  const [typed, setTyped] = useState(choices?.quantity ?? "1");
  const quantity = /^\d{1,3}$/.test(typed.trim()) ? Number(typed) : 0;
  const total = formatMoney({ ...product, amount: product.amount * quantity }, locale);
  return (
    <Form action={buyAction} hidden={{ productId: product.id, revision: String(product.revision), key }}>
      {choices && (
        <Field
          name="quantity"
          label="Quantity"
          hint={
            product.kind === "course"
              ? `Up to ${choices.most}. For more than one, you get a code for each person.`
              : undefined
          }
          defaultValue={choices.quantity}
          onChange={(event) => setTyped(event.target.value)}
          inputMode="numeric"
          autoComplete="off"
        />
      )}
      {choices && product.kind === "course" && quantity <= 1 && (
        <Choice type="checkbox" name="gift" defaultChecked={choices.gift} hint="You get a code to pass on.">
          This is a gift
        </Choice>
      )}
      {cards.length > 0 && (
        <ChoiceGroup legend="Pay with">
          {cards.map(({ id, name }, index) => (
            <Choice key={id} type="radio" name="card" value={id} defaultChecked={index === 0}>
              {name}
            </Choice>
          ))}
          <Choice type="radio" name="card" value="">
            Another card or method
          </Choice>
        </ChoiceGroup>
      )}
      <SubmitButton>
        <span suppressHydrationWarning>{quantity > 0 ? `Buy for ${total}${taxed ? " plus tax" : ""}` : "Buy"}</span>
      </SubmitButton>
    </Form>
  );
}
