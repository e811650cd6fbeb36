import type { ReactNode } from "react";

/** `html` comes from `renderMarkdown`, and from nowhere else. */
export function Prose({ html }: { html: string }): ReactNode {
  return <div className="prose max-w-none sm:prose-lg" dangerouslySetInnerHTML={{ __html: html }} />;
}
