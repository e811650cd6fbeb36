import { Script } from "node:vm";
import { fromMarkdown } from "mdast-util-from-markdown";
import { z } from "zod";

export const MAX_BODY_LENGTH = 100_000;
export const MAX_NESTING = 40;
const MAX_PARSE_MS = 2000;

type Node = { type: string; children?: Node[] };

function isTooDeep({ children = [] }: Node, depth = 0): boolean {
  return depth > MAX_NESTING || children.some((child) => isTooDeep(child, depth + 1));
}

/** Some runs of brackets and stars take a Markdown parser minutes, and every reader's page would pay for that. */
function isTooTangled(markdown: string): boolean {
  try {
    // Only a script can be given a time limit.
    return new Script("check()").runInNewContext(
      { check: () => isTooDeep(fromMarkdown(markdown)) },
      { timeout: MAX_PARSE_MS },
    );
  } catch {
    return true;
  }
}

/** A lesson's text. */
export const markdownField = z
  .string("The text is missing.")
  .transform((text) => text.replace(/\r\n?/g, "\n"))
  .pipe(
    z
      .string()
      .max(MAX_BODY_LENGTH, {
        abort: true,
        error: `A lesson can have at most ${MAX_BODY_LENGTH.toLocaleString("en-US")} characters.`,
      })
      .regex(/^[^\0\p{Cs}]*$/u, { abort: true, error: "The text holds a null character or half of a surrogate pair." })
      .refine(
        (text) => !isTooTangled(text),
        `Lists, quotes, links and emphasis can be nested at most ${MAX_NESTING} deep.`,
      ),
  );
