import type { ReactNode } from "react";
import { Link } from "./link";

/** `query` is the page's own, whose other values are kept. */
type Props = { path: string; query: Record<string, string | undefined>; nextCursor: string | null };

export function Pager({ path, query: { cursor, done, ...kept }, nextCursor }: Props): ReactNode {
  if (!cursor && !nextCursor) return null;
  return (
    <nav aria-label="Pages" className="flex justify-between text-sm">
      {cursor && (
        <Link href={{ pathname: path, query: kept }} className="link">
          First page
        </Link>
      )}
      {nextCursor && (
        <Link href={{ pathname: path, query: { ...kept, cursor: nextCursor } }} className="link ml-auto">
          Next page
        </Link>
      )}
    </nav>
  );
}
