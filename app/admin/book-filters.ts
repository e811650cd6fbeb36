import { currencyChoices, type Filter } from "@/components/filter-form";

/** The filters that transactions and orders share, around those that they do not. */
export function bookFilters(currencies: string[], own: Filter[]): Filter[] {
  return [
    { name: "q", label: "Name, email or id", type: "search" },
    ...own,
    { name: "currency", label: "Currency", choices: currencyChoices(currencies) },
    { name: "from", label: "From", type: "date" },
    { name: "to", label: "To", type: "date" },
  ];
}
