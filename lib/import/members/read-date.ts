export const DATE_ORDERS = ["day-first", "month-first"] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];

const DAY_MS = 86_400_000;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);

const MONTHS = "january february march april may june july august september october november december".split(" ");
const ZONE_HOURS: Record<string, number> = {
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  ...{ bst: 1, cet: 1, cest: 2 },
};

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const TIME = new RegExp(
  String.raw`(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?` +
    String.raw`(?:z|utc|gmt|(${Object.keys(ZONE_HOURS).join("|")}))? ?(?:([+-])(\d\d?):?(\d\d)?)?(?: \(.*\))?$`,
);
const YEAR_FIRST = /^(\d{4})[-/. ] ?(\d\d?|[a-z]+)[-/. ] ?(\d\d?)\.?$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\b/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?(?: of)?[-/ ]?([a-z]+)\.?,?[-/ ]?(\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]+)\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)$/;

/** What a date in figures says of its file's order. "either" needs the order, and "dotted" has a custom to go by. */
export function orderShown(text: string): DateOrder | "either" | "dotted" | undefined {
  const [, first, separator, second] = YEAR_LAST.exec(text) ?? [];
  const [a, b] = [Number(first), Number(second)];
  if (!first || a === b || !readDate(text, "day-first")) return undefined;
  if (a > 12) return "day-first";
  if (b > 12) return "month-first";
  return separator === "." ? "dotted" : "either";
}

function spelledParts(text: string, order: DateOrder): (string | undefined)[] {
  let match;
  if ((match = YEAR_FIRST.exec(text))) return match[1] ? match.slice(1, 4) : match.slice(4);
  if ((match = DAY_THEN_NAME.exec(text))) return [match[3], match[2], match[1]];
  if ((match = NAME_THEN_DAY.exec(text))) return [match[3], match[1], match[2]];
  const [whole, a, , b, year] = YEAR_LAST.exec(text) ?? [];
  if (whole !== text) return [];
  return Number(a) > 12 || (order === "day-first" && Number(b) <= 12) ? [year, b, a] : [year, a, b];
}

function startOfDay(text: string, order: DateOrder): number {
  const [yearText = "", monthText = "", dayText] = spelledParts(text, order);
  const year = Number(yearText) + (yearText.length !== 2 ? 0 : Number(yearText) < 70 ? 2000 : 1900);
  const named = monthText.length < 3 ? -1 : MONTHS.findIndex((name) => name.startsWith(monthText));
  const month = named >= 0 ? named : Number(monthText) - 1;
  const time = Date.UTC(year, month, Number(dayText));
  // 30 February would run over into March.
  return year >= 1900 && new Date(time).getUTCMonth() === month ? time : NaN;
}

function sinceMidnight(match: RegExpExecArray): number {
  const [, hour, minute, second = 0, fraction = 0, half, zone = "", sign, zoneHours = 0, zoneMinutes = 0] = match;
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return NaN;
  const hours = half ? (Number(hour) % 12) + (half === "p" ? 12 : 0) : Number(hour);
  const offset = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const minutes = (hours - (ZONE_HOURS[zone] ?? 0)) * 60 + Number(minute) - offset;
  return minutes * 60_000 + Math.round(Number(`${second}.${fraction}`) * 1000);
}

function toTime(text: string, order: DateOrder, dayOnlyMs: number): number {
  if (/^\d{9,10}(\.\d+)?$/.test(text)) return Number(text) * 1000;
  if (/^\d{12,13}$/.test(text)) return Number(text);
  if (/^\d{5}$/.test(text)) return SPREADSHEET_EPOCH + Number(text) * DAY_MS + dayOnlyMs;
  if (/^\d{5}[.,]\d+$/.test(text))
    return SPREADSHEET_EPOCH + Math.round(Number(text.replace(",", ".")) * 86_400) * 1000;
  const time = TIME.exec(text);
  return startOfDay(text.slice(0, time?.index), order) + (time ? sinceMidnight(time) : dayOnlyMs);
}

/** Null for what is no date. A time with no zone is UTC, and a day with no time is its first or its last moment. */
export function readDate(text: string, order: DateOrder, moment: "start" | "end" = "start"): Date | null {
  if (text.length > 100) return null;
  const plain = text.toLowerCase().replace(/\s+/g, " ").replace(WEEKDAY, "");
  const time = toTime(plain, order, moment === "end" ? DAY_MS - 1 : 0);
  // A year of five figures has no spelling that JavaScript and PostgreSQL share.
  return Number.isNaN(time) ? null : new Date(Math.min(time, Date.UTC(10_000, 0) - 1));
}
