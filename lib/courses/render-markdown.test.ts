import { expect, test } from "vitest";
import { renderMarkdown } from "./render-markdown";

test.each([
  ["<script>alert(1)</script>", "&#x3C;script>alert(1)&#x3C;/script>"],
  ["a <img src=x onerror=alert(1)>", "<p>a &#x3C;img src=x onerror=alert(1)></p>"],
  ["[a](javascript:alert(1)) ![b](data:text/html,x)", '<p><a>a</a> <img alt="b"></p>'],
  ["# [a](https://example.com)", '<h2><a href="https://example.com">a</a></h2>'],
  [
    "```js\nlet\n```",
    '<pre tabindex="0"><code class="hljs language-js"><span class="hljs-keyword">let</span>\n</code></pre>',
  ],
])("%s is shown, and not run", (markdown, html) => expect(renderMarkdown(markdown)).toBe(html));
