import type { ReactNode } from "react";
import Markdown, { type Components } from "react-markdown";
import rehypeHighlight from "rehype-highlight";
import remarkGfm from "remark-gfm";

// Wide code and tables scroll sideways, and the keyboard has to be able to scroll them.
const COMPONENTS: Components = {
  // The page's one first-level heading is the lesson's title.
  h1: "h2",
  pre: ({ children }) => <pre tabIndex={0}>{children}</pre>,
  table: ({ children }) => (
    <div tabIndex={0} className="overflow-x-auto wrap-normal">
      <table className="my-0">{children}</table>
    </div>
  ),
};

/** HTML inside the Markdown is shown as text, not run. */
export function LessonBody({ markdown }: { markdown: string }): ReactNode {
  return (
    <div className="prose max-w-none sm:prose-lg">
      <Markdown remarkPlugins={[remarkGfm]} rehypePlugins={[rehypeHighlight]} components={COMPONENTS}>
        {markdown}
      </Markdown>
    </div>
  );
}
