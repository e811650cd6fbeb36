"use client";

import { useEffect, type ReactNode } from "react";
import { noteProgressAction } from "../../actions";

/** In the browser, so that rendering a page writes nothing. */
export function NoteVisit({ lessonId }: { lessonId: string }): ReactNode {
  useEffect(() => void noteProgressAction(lessonId, {}).catch(() => undefined), [lessonId]);
  return null;
}
