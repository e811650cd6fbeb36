"use client";

import { use, useState, type ReactNode } from "react";
import { FormContext } from "./form";

/** Names the state that a form's fields were filled from. Only its own save moves it on, not a reload of the page's data. */
export function RevisionField({ revision }: { revision: string }): ReactNode {
  const [held, setHeld] = useState(revision);
  const { revision: saved } = use(FormContext);
  if (saved && saved !== held) setHeld(saved);
  return <input type="hidden" name="revision" value={held} />;
}
