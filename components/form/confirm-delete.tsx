import type { ReactNode } from "react";
import { button } from "../button";
import { ActionButton } from "./action-button";
import type { FormAction } from "./form-state";

type Props = { action: FormAction; hidden: Record<string, string>; thing: string; children: ReactNode };

/** Deleting takes two clicks, with what is lost said between them. */
export function ConfirmDelete({ action, hidden, thing, children }: Props): ReactNode {
  return (
    <details>
      <summary className={button("quiet", "-ml-3 text-danger")}>Delete this {thing}…</summary>
      <div className="card mt-2 flex flex-wrap items-center gap-4">
        <p className="flex-1 basis-64 text-sm">{children} This cannot be undone.</p>
        <ActionButton action={action} hidden={hidden} kind="danger">
          Delete {thing}
        </ActionButton>
      </div>
    </details>
  );
}
