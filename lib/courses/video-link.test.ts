import { expect, test } from "vitest";
import { parseVideoLink } from "./video-link";

const YOUTUBE = "https://www.youtube-nocookie.com/embed/abc_DEF-123?rel=0";
const VIMEO = "https://player.vimeo.com/video/12345?dnt=1";

test.each([
  ["https://www.youtube.com/watch?list=x&v=abc_DEF-123", YOUTUBE],
  [" youtu.be/abc_DEF-123?si=tracker&t=1m30s ", `${YOUTUBE}&start=90`],
  ["https://m.youtube.com/shorts/abc_DEF-123", YOUTUBE],
  ['<iframe src="https://www.youtube.com/embed/abc_DEF-123?si=x&amp;start=5"></iframe>', `${YOUTUBE}&start=5`],
  ["https://vimeo.com/12345?share=copy", VIMEO],
  ["https://vimeo.com/12345/0a1b2c", `${VIMEO}&h=0a1b2c`],
  ["https://player.vimeo.com/video/12345?h=0a1b2c", `${VIMEO}&h=0a1b2c`],
])("%s is embedded, and so is the address that is kept of it", (pasted, embedUrl) => {
  const { url } = parseVideoLink(pasted);
  expect([parseVideoLink(pasted).embedUrl, parseVideoLink(url).embedUrl]).toEqual([embedUrl, embedUrl]);
});

test.each([
  "https://youtube.com.example.com/watch?v=abc_DEF-123",
  "https://www.youtube.com/playlist?list=abc",
  "https://vimeo.com/someone",
  "javascript:alert(1)//youtu.be/abc_DEF-123",
  "",
])("“%s” is no video", (pasted) => expect(parseVideoLink(pasted)).toBeNull());
