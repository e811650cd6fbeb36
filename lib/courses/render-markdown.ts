import type { Element, Root } from "hast";
import rehypeHighlight from "rehype-highlight";
import rehypeSanitize, { defaultSchema } from "rehype-sanitize";
import rehypeStringify from "rehype-stringify";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";

export const MAX_NESTING = 40;

/** Fits a lesson into its page, and throws if it is nested too deep. */
function fitPage(parent: Root | Element, depth = 0): void {
  if (depth > MAX_NESTING) throw new RangeError("Nested too deep.");
  parent.children = parent.children.map((node) => {
    if (node.type !== "element") return node;
    fitPage(node, depth + 1);
    // The page's one first-level heading is the lesson's title.
    if (node.tagName === "h1") node.tagName = "h2";
    // Wide code and tables scroll sideways, and the keyboard has to be able to scroll them.
    if (node.tagName === "pre") node.properties.tabIndex = 0;
    if (node.tagName !== "table") return node;
    return { type: "element", tagName: "div", properties: { tabIndex: 0, className: ["wide"] }, children: [node] };
  }) as Element["children"];
}

const pipeline = unified()
  .use(remarkParse)
  .use(remarkGfm)
  .use(remarkRehype, { handlers: { html: (_, { value }: { value: string }) => ({ type: "text", value }) } })
  // Footnotes' ids have their prefix already.
  .use(rehypeSanitize, { ...defaultSchema, clobberPrefix: "" })
  .use(() => (tree: Root) => fitPage(tree))
  .use(rehypeHighlight)
  .use(rehypeStringify);

/** A lesson's text as safe HTML, on the server or in the editor's preview. HTML inside the Markdown stays text. */
export function renderMarkdown(markdown: string): string {
  return String(pipeline.processSync(markdown));
}
