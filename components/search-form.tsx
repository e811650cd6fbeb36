import { Search } from "lucide-react";
import Form from "next/form";
import type { ReactNode } from "react";
import { button } from "./button";

export function SearchForm({ path, label, value }: { path: string; label: string; value?: string }): ReactNode {
  return (
    <Form action={path} prefetch={false} role="search" className="flex w-full max-w-md gap-2">
      <input
        key={value}
        type="search"
        name="q"
        aria-label={label}
        placeholder={label}
        defaultValue={value}
        maxLength={200}
        className="control"
      />
      <button type="submit" aria-label="Search" className={button("secondary")}>
        <Search aria-hidden className="size-4" />
      </button>
    </Form>
  );
}
