import { Script } from "node:vm";
import { z } from "zod";
import { MAX_NESTING, renderMarkdown } from "./render-markdown";

const MAX_LENGTH = 100_000;
const MAX_COLUMNS = 30;
const MAX_HTML_LENGTH = 2_000_000;
const MAX_RENDER_MS = 2000;

/** Every row of a table is padded to the width of its rule, so a small text could fill the memory. */
function hasWideTable(markdown: string): boolean {
  return markdown
    .split("\n")
    .some((line) => line.includes("|") && /^[\s>|:-]*$/.test(line) && line.split(/-+/).length > MAX_COLUMNS + 1);
}

/** Some runs of brackets, stars or code take a parser minutes. Null for those. */
function renderInTime(markdown: string): string | null {
  try {
    // Only a script can be given a time limit.
    const html: string = new Script("render()").runInNewContext(
      { render: () => renderMarkdown(markdown) },
      { timeout: MAX_RENDER_MS },
    );
    return html.length <= MAX_HTML_LENGTH ? html : null;
  } catch {
    return null;
  }
}

/** The text of a lesson or a page, with its HTML. That is made once, here, so that no reader's page pays for it. */
export const markdownField = z
  .string("The text is missing.")
  .transform((text) => text.replace(/\r\n?/g, "\n"))
  .pipe(
    z
      .string()
      .max(MAX_LENGTH, `A text can have at most ${MAX_LENGTH.toLocaleString("en-US")} characters.`)
      .regex(/^[^\0\p{Cs}]*$/u, "The text holds a null character or half of a surrogate pair.")
      .refine((text) => !hasWideTable(text), `A table can have at most ${MAX_COLUMNS} columns.`),
  )
  .transform((body, context) => {
    const html = renderInTime(body);
    if (html !== null) return { body, html };
    context.addIssue(
      `This text is too tangled to show. It can be nested at most ${MAX_NESTING} deep, and very long code may need to be a download.`,
    );
    return z.NEVER;
  });
