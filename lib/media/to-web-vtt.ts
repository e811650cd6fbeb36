import { BursarError } from "../bursar-error";

/** What Windows saves each language in when it is not asked for Unicode. Any other is taken as Western European. */
const LEGACY_ENCODINGS: Record<string, string> = {
  "windows-1250": "bs cs hr hu pl ro sk sl sq",
  "windows-1251": "be bg kk mk ru sr uk",
  "windows-1253": "el",
  "windows-1254": "az tr",
  "windows-1255": "he",
  "windows-1256": "ar fa ur",
  "windows-1257": "et lt lv",
  "windows-1258": "vi",
  "windows-874": "th",
  shift_jis: "ja",
  "euc-kr": "ko",
  big5: "zh-Hant",
  gb18030: "zh zh-Hans",
};

function decode(bytes: Uint8Array, language: string): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder("utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  // A stray byte does not make UTF-8 into something else, and text in a code page has hardly a valid sequence.
  const [broken, wide] = [/\ufffd/g, /[^\0-\x7f\ufffd]/g].map((pattern) => text.match(pattern)?.length ?? 0) as [
    number,
    number,
  ];
  if (broken <= wide) return text;
  const encoding = Object.keys(LEGACY_ENCODINGS).find((name) => LEGACY_ENCODINGS[name]?.split(" ").includes(language));
  return new TextDecoder(encoding ?? "windows-1252").decode(bytes);
}

const TIME = String.raw`(?:(\d{1,3}):)?([0-5]?\d):([0-5]?\d)(?:[.,](\d{1,3}))?`;
const TIMING = new RegExp(String.raw`^\s*${TIME}\s*-->\s*${TIME}(\s.*)?$`);

function timestamp([hours = "0", minutes = "", seconds = "", fraction = ""]: (string | undefined)[]): string {
  return `${[hours, minutes, seconds].map((part) => part.padStart(2, "0")).join(":")}.${fraction.padEnd(3, "0")}`;
}

/** The lines of a cue's text, up to the next cue, less that one's number or name and any note between them. */
function textOf(lines: string[], isLast: boolean, isVtt: boolean): string[] {
  const text = lines.map((line) => line.trim());
  // In WebVTT an empty line ends the cue. In SubRip it can be one of a double-spaced file.
  if (isVtt) return text.includes("") ? text.slice(0, text.indexOf("")) : text;
  const filled = text.filter(Boolean);
  return !isLast && /^\d+$/.test(filled.at(-1) ?? "") && (filled.length > 1 || text[0] === "")
    ? filled.slice(0, -1)
    : filled;
}

/** Captions in WebVTT or SubRip, however they were saved, as the UTF-8 WebVTT that browsers read. */
export function toWebVtt(bytes: Uint8Array, language: string): string {
  const lines = decode(bytes, language)
    .replaceAll("\ufeff", "")
    .split(/\r*\n|\r/);
  const isVtt = /^\s*WEBVTT/i.test(lines.find((line) => line.trim()) ?? "");
  const damaged = lines.findIndex((line) => line.includes("\ufffd"));
  const starts = lines.flatMap((line, index) =>
    /^\s*\d+:[\d:.,]+\s*[-–—]+\s*>|^\s*\d+:.*-->/.test(line) ? [index] : [],
  );
  if (starts.length === 0) {
    throw new BursarError(
      "wrong_type",
      "This is not a WebVTT or SubRip file: it has no line such as 00:00:01.000 --> 00:00:04.000.",
    );
  }

  if (damaged >= 0)
    throw new BursarError(
      "invalid_input",
      `Line ${damaged + 1} has a character that cannot be read. Type it again, and save the file as UTF-8.`,
    );

  const cues = starts.map((start, number) => {
    const parts = TIMING.exec(lines[start] ?? "");
    if (!parts)
      throw new BursarError(
        "invalid_input",
        `Line ${start + 1} should be two times, such as 00:00:01.000 --> 00:00:04.000.`,
      );
    const settings = isVtt ? (parts[9]?.trimEnd() ?? "") : "";
    const next = starts[number + 1];
    const text = textOf(lines.slice(start + 1, next), next === undefined, isVtt)
      // SubRip's {\an8} places a cue, and its < and an arrow mean something else in WebVTT.
      .map((line) =>
        isVtt ? line : line.replace(/\{\\[^}]{0,40}\}/g, "").replace(/<(?!\/?(?:[biu]>|font\b))/gi, "&lt;"),
      )
      .map((line) => line.replaceAll("-->", "--&gt;"));
    return [`${timestamp(parts.slice(1, 5))} --> ${timestamp(parts.slice(5, 9))}${settings}`, ...text].join("\n");
  });
  return `${["WEBVTT", ...cues].join("\n\n")}\n`;
}
