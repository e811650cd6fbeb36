import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { toWebVtt } from "./to-web-vtt";

const SRT = readFileSync("test/files/captions.srt", "utf8");
const VTT = `WEBVTT

00:00:00.500 --> 00:00:04.000
Welcome to the café.

00:00:04.000 --> 00:00:09.250
It costs 5 € – “cheap”,
<i>and</i> 1 &lt; 2.
`;

const WINDOWS = { "€": "\x80", "–": "\x96", "“": "\x93", "”": "\x94" };

test.each([
  ["SubRip", Buffer.from(SRT)],
  [
    "WebVTT with names and a note",
    Buffer.from(VTT.replace("\n00:00:04.000 -", "\nNOTE aside\n\nsecond\n00:00:04.000 -")),
  ],
  ["a byte order mark and CRLF", Buffer.from(`\ufeff${SRT.replaceAll("\n", "\r\n")}`)],
  ["CR alone", Buffer.from(SRT.replaceAll("\n", "\r"))],
  ["UTF-16", Buffer.from(`\ufeff${SRT}`, "utf16le")],
  ["UTF-16, big-endian and unmarked", Buffer.from(SRT, "utf16le").swap16()],
  [
    "Windows-1252",
    Buffer.from(
      SRT.replace(/[€–“”]/g, (mark) => WINDOWS[mark]),
      "latin1",
    ),
  ],
  ["a title and empty lines", Buffer.from(`My captions\n\n${SRT.replaceAll("\n", "\n\n")}`)],
  ["no empty lines", Buffer.from(SRT.replaceAll("\n\n", "\n"))],
  ["short times", Buffer.from(SRT.replace("00:00:00,500 --> 00:00:04,000", "0:00.5-->0:00:04"))],
])("%s gives the same captions", (_, bytes) => expect(toWebVtt(bytes, "en")).toBe(VTT));

test("a legacy encoding is told by the language", () => {
  const bytes = Buffer.from("00:01,000 --> 00:02,000\n\xc4\xe0", "latin1");
  expect(["ru", "fr"].map((language) => toWebVtt(bytes, language).split("\n").at(-2))).toEqual(["Да", "Äà"]);
});

test("a number that ends a cue is kept, and a note after an empty cue is not", () => {
  const cues = "WEBVTT\n\n00:00:01.000 --> 00:00:02.000\nThe answer is\n42\n\n00:00:02.000 --> 00:00:03.000\n";
  expect(toWebVtt(Buffer.from(`${cues}\nNOTE later\n`), "en")).toBe(cues);
});

test("what is not captions is refused with the cause", () => {
  expect(() => toWebVtt(Buffer.from(SRT.replace("04,000 -->", "04,000 ->")), "en")).toThrow(
    "Line 6 should be two times",
  );
  expect(() => toWebVtt(Buffer.concat([Buffer.from(SRT), Buffer.of(0xe9)]), "en")).toThrow("Line 9 has a character");
  expect(() => toWebVtt(Buffer.from("<html>"), "en")).toThrow("not a WebVTT or SubRip file");
  expect(() => toWebVtt(Buffer.from(SRT.replace("09,250", "soon")), "en")).toThrow("Line 6 should be two times");
});
