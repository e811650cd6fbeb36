import type { ReactNode } from "react";
import { CURRENCY_CHOICES } from "@/lib/money/amount-fields";
import type { Money } from "@/lib/money/currencies";
import { toDecimal } from "@/lib/money/format-money";
import { Field, SelectField } from "./field";

export function PriceFields({
  price,
  currency,
  hint,
}: {
  price?: Money | null;
  currency: string;
  hint?: string;
}): ReactNode {
  return (
    <>
      <Field
        name="amount"
        label="Price"
        hint={hint}
        defaultValue={price ? toDecimal(price) : ""}
        inputMode="decimal"
        autoComplete="off"
      />
      <SelectField
        name="currency"
        label="Currency"
        defaultValue={price?.currency ?? currency}
        choices={CURRENCY_CHOICES}
      />
    </>
  );
}
