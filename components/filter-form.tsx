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

function Control({ filter, value }: { filter: Filter; value: string | undefined }): ReactNode {
  const field = { name: filter.name, label: filter.label, defaultValue: value };
  const isSearch = "type" in filter && filter.type === "search";
  return (
    <div className={isSearch ? "grow-[3] basis-56" : "min-w-0 grow basis-36 sm:max-w-48"}>
      {"type" in filter ? (
        <Field {...field} type={filter.type} maxLength={200} />
      ) : (
        <SelectField
          {...field}
          choices={Object.entries({ ...(!filter.required && { "": "All" }), ...filter.choices }).map(
            ([value, label]) => ({ value, label }),
          )}
        />
      )}
    </div>
  );
}

/** Filters live in the address, so a view can be bookmarked. `children` stand beside its button. */
export function FilterForm({ path, filters, values, problem, children }: Props): ReactNode {
  // The two ends of a range stay on one line.
  const { dates = [], others = [] } = Object.groupBy(filters, (one) =>
    "type" in one && one.type === "date" ? "dates" : "others",
  );
  const control = (filter: Filter): ReactNode => (
    <Control key={filter.name} filter={filter} value={values[filter.name]} />
  );
  return (
    <Form
      key={JSON.stringify(values)}
      action={path}
      prefetch={false}
      role="search"
      className="flex flex-wrap items-end gap-3"
    >
      {others.map(control)}
      {dates.length > 0 && <div className="flex min-w-0 grow basis-76 gap-3 sm:max-w-99">{dates.map(control)}</div>}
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
