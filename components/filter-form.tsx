import Form from "next/form";
import type { ReactNode } from "react";
import { button } from "./button";
import { Field, SelectField } from "./form/field";
import { Link } from "./link";
import { Notice } from "./notice";

/** A field of the query string. With `choices` it is a list, which starts with "All" unless it is `required`. */
export type Filter = { name: string; label: string } & (
  { type: "search" | "date" } | { choices: Record<string, string>; required?: true }
);

type Props = {
  path: string;
  filters: Filter[];
  values: Record<string, string | undefined>;
  problem?: string;
  children?: ReactNode;
};

export function labelsOf(values: string[]): Record<string, string> {
  return Object.fromEntries(values.map((value) => [value, value.charAt(0).toUpperCase() + value.slice(1)]));
}

export function currencyChoices(currencies: string[]): Record<string, string> {
  return Object.fromEntries(currencies.map((currency) => [currency, currency.toUpperCase()]));
}

/** Filters live in the address, so a view can be bookmarked. `children` stand beside its button. */
export function FilterForm({ path, filters, values, problem, children }: Props): ReactNode {
  return (
    <Form
      key={JSON.stringify(values)}
      action={path}
      prefetch={false}
      role="search"
      className="flex flex-wrap items-end gap-3"
    >
      {filters.map((filter) => {
        const field = { name: filter.name, label: filter.label, defaultValue: values[filter.name] };
        if (!("choices" in filter)) {
          return (
            <div
              key={field.name}
              className={filter.type === "search" ? "grow-[3] basis-56" : "min-w-0 grow basis-36 sm:max-w-48"}
            >
              <Field {...field} type={filter.type} maxLength={200} />
            </div>
          );
        }
        const choices = Object.entries({ ...(!filter.required && { "": "All" }), ...filter.choices }).map(
          ([value, label]) => ({ value, label }),
        );
        return (
          <div key={field.name} className="min-w-0 grow basis-36 sm:max-w-48">
            <SelectField {...field} choices={choices} />
          </div>
        );
      })}
      <div className="flex flex-wrap gap-3">
        <button type="submit" className={button("secondary")}>
          Show
        </button>
        {children}
      </div>
      {problem && (
        <div className="basis-full">
          <Notice tone="bad">
            {problem}{" "}
            <Link href={path} className="underline">
              Start again
            </Link>
          </Notice>
        </div>
      )}
    </Form>
  );
}
