import type { ReactNode } from "react";

/** A column's `figure` aligns it to the right. */
export type Column<Row> = { title: string; cell: (row: Row) => ReactNode; figure?: boolean };

/** On a phone, one with many columns shows each row as a list. Otherwise it scrolls sideways, for the keyboard too. */
export function Table<Row>({
  label,
  columns,
  rows,
}: {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
}): ReactNode {
  const align = ({ figure }: Column<Row>): string =>
    figure ? "text-right whitespace-nowrap tabular-nums" : "text-left";
  return (
    <div tabIndex={0} role="group" aria-label={label} className="relative min-w-0 overflow-x-auto wrap-normal">
      <table className="rows" data-stacks={columns.length > 3 || undefined}>
        <thead>
          <tr className="border-b border-line text-muted">
            {columns.map((column) => (
              <th key={column.title} scope="col" className={`font-medium ${align(column)}`}>
                {column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="divide-y divide-line">
          {rows.map((row, index) => (
            <tr key={index}>
              {columns.map((column) => (
                <td key={column.title} data-title={column.title} className={align(column)}>
                  <span>{column.cell(row)}</span>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
