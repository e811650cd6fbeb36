import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { EmptyState } from "@/components/empty-state";
import { FilterForm, type Filter } from "@/components/filter-form";
import { Link } from "@/components/link";
import { Pager } from "@/components/pager";
import { Table, type Column } from "@/components/table";
import type { Payer } from "@/lib/books/list-books";
import { isBursarError } from "@/lib/bursar-error";
import type { Page, PageRequest } from "@/lib/db/read-page";
import { orRefusal } from "../request";

type Query = Record<string, string | undefined>;

/** A form sends its empty fields too, and they filter nothing. */
export function filtersIn({ cursor, done, ...query }: Query): Record<string, string> {
  return Object.fromEntries(Object.entries(query).flatMap(([name, value]) => (value?.trim() ? [[name, value]] : [])));
}

type Props<Row> = {
  path: string;
  /** What the rows are, in the plural. */
  noun: string;
  query: Query;
  filters: Filter[];
  list: (filters: Query, page: PageRequest) => Promise<Page<Row>>;
  columns: Column<Row>[];
  /** It has a CSV file of all that matches, under `path`/export. */
  exports?: true;
};

/** Filters, a table of what matches, and its pages. */
export async function FilteredList<Row>({
  path,
  noun,
  query,
  filters,
  list,
  columns,
  exports,
}: Props<Row>): Promise<ReactNode> {
  const values = filtersIn(query);
  const page = await orRefusal(list(values, { limit: 50, cursor: query.cursor }));
  const { rows, nextCursor } = isBursarError(page) ? { rows: [], nextCursor: null } : page;
  return (
    <>
      <FilterForm
        path={path}
        filters={filters}
        values={values}
        problem={isBursarError(page) ? page.message : undefined}
      >
        {exports && rows.length > 0 && (
          <a href={`${path}/export?${new URLSearchParams(values)}`} download className={button("secondary")}>
            Export CSV
          </a>
        )}
      </FilterForm>
      {rows.length === 0 ? (
        <EmptyState icon={SearchX} title={`No ${noun}`}>
          {Object.keys(values).length > 0 ? "None match these filters." : "There are none yet."}
        </EmptyState>
      ) : (
        <div className="card py-2 sm:py-3">
          <Table label={`Matching ${noun}`} rows={rows} columns={columns} />
        </div>
      )}
      <Pager path={path} query={{ ...values, cursor: query.cursor }} nextCursor={nextCursor} />
    </>
  );
}

export function MemberLink({ member: { id, email, deletedAt } }: { member: Payer }): ReactNode {
  return (
    <Link href={`/admin/members/${id}`} className="link wrap-anywhere">
      {deletedAt ? "Deleted account" : email}
    </Link>
  );
}
