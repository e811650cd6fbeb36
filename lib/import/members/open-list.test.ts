import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { MAX_LIST_BYTES } from "./list-file";
import { openList } from "./open-list";

const sample = (name) => readFileSync(`test/files/members/${name}.csv`, "utf8");

function aFile(content, chunkBytes = 65_536) {
  const bytes = Buffer.from(content);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, at) =>
    bytes.subarray(at * chunkBytes, (at + 1) * chunkBytes),
  );
  return { name: "list.csv", bytes: bytes.length, read: () => Readable.from(chunks) };
}

async function read(content, reading?, chunkBytes?) {
  const list = await openList(aFile(content, chunkBytes), reading);
  return (await Array.fromAsync(list.entries((await list.findDateOrder()).order))).flat();
}

const brief = (entries) => entries.map(({ line, email, name, reason }) => `${line} ${reason ?? `${email} ${name}`}`);
const dateFinding = async (...dates) =>
  (await openList(aFile(["email,joined", ...dates.map((date) => `a@example.com,${date}`)].join("\n")))).findDateOrder();

test("Ghost's export gives names, dates, customers and tiers, and its deleted members are rejected", async () => {
  expect(await read(sample("ghost"))).toMatchObject([
    { line: 2, name: "Frée Reader", joinedAt: new Date("2024-01-15T10:00Z"), paid: false, complimentary: null },
    { line: 3, email: "paying@example.com", name: "Payer, Pat", paid: true, customerId: "cus_Example1" },
    { line: 5, complimentary: { tier: "Pro", until: null } },
    { line: 6, name: "", complimentary: { tier: "", until: null } },
    { line: 7, reason: expect.stringContaining("deleted") },
    { line: 8, reason: "“not-an-address” is not a valid email address." },
  ]);
});

test("in Substack's exports comp and gift are complimentary until the expiry, and paid is not", async () => {
  expect((await read(sample("substack"))).slice(0, 3)).toMatchObject([
    { paid: true, complimentary: null, customerId: "cus_Example2" },
    { paid: false, complimentary: { until: new Date("2062-06-23T23:41:42Z") } },
    { paid: false, complimentary: { until: new Date("2063-01-04T12:00Z") } },
  ]);
  const rows = ["a@example.com,true,2061-01-01,yearly", "b@example.com,true,,comp", "c@example.com,false,,comp"];
  expect(await read(["email,active_subscription,expiry,plan", ...rows].join("\n"))).toMatchObject([
    { paid: true, complimentary: null },
    { paid: false, complimentary: { tier: "", until: null } },
    { paid: false, complimentary: null },
  ]);
});

test.each(
  Object.entries({
    "a byte order mark": (text) => `\ufeff${text}`,
    "UTF-16": (text) => iconv.encode(text, "utf-16le", { addBOM: true }),
    "UTF-16 with no mark": (text) => iconv.encode(text, "utf-16be"),
    "Windows-1252": (text) => iconv.encode(text, "windows-1252"),
    CRLF: (text) => text.replaceAll("\n", "\r\n"),
    CR: (text) => text.replaceAll("\n", "\r"),
    semicolons: (text) => text.replaceAll(",", ";"),
    tabs: (text) => text.replaceAll(",", "\t"),
    "padded quotes": (text) => text.replace(/[^,\n]+/g, ' "$&" '),
    "headers in capitals": (text) => text.replace(/.*/, (header) => header.toUpperCase().replace("EMAIL", "E-MAIL")),
    "TRUE and 0": (text) => text.replace("yes", "TRUE").replaceAll(",no", ",0"),
  }),
)("a sheet reads the same with %s, wherever its chunks end", async (_, save) => {
  const expected = await read(sample("sheet"));
  expect(expected[0]).toMatchObject({ name: "Zoë Sample", complimentary: { until: null } });
  for (const chunkBytes of [7, 65_536]) expect(await read(save(sample("sheet")), {}, chunkBytes)).toEqual(expected);
});

test("lines are counted as the file has them, through titles, empty rows and cells of several lines", async () => {
  const text =
    'Email\r\nExported by;admin@example.com\r\n\r\nName;Email\r\n;\r\n"Two\r\n\r\nLines";a@example.com\r\n \r\nB;\r\n';
  for (const chunkBytes of [5, 65_536])
    expect(brief(await read(text, {}, chunkBytes))).toEqual([
      "6 a@example.com Two Lines",
      "10 The email address is missing.",
    ]);
});

test("a stray quote or separator costs its own row and no other", async () => {
  const rows = [
    '"Open,a@example.com',
    'Al "B" C,b@example.com',
    '"D",d@example.com',
    "E,e@example.com,F",
    '"G,g@example.com',
  ];
  expect(brief(await read(["name,email", ...rows, "H,h@example.com"].join("\n"), {}, 16))).toEqual([
    "2 A quotation mark is opened and not closed.",
    '3 b@example.com Al "B" C',
    "4 d@example.com D",
    expect.stringMatching(/^5 The row has more cells/),
    "6 A quotation mark is opened and not closed.",
    "7 h@example.com H",
  ]);
});

test("a row is rejected with its value, made safe to print, and a bad customer id is only left out", async () => {
  const rows = [
    "a\0\x1b@example.com",
    `b@example.com,${"n".repeat(101)}`,
    "c@example.com,,maybe",
    "d@example.com,,,soon",
  ];
  const text = ["email,name,comp,joined,stripe id", ...rows, "<mailto:e@example.com>,,,n/a,auto"].join("\n");
  expect(await read(text)).toMatchObject([
    { reason: "“a\ufffd\ufffd@example.com” is not a valid email address." },
    { reason: "Name can have at most 100 characters." },
    { reason: "“maybe” is neither yes nor no." },
    { reason: expect.stringContaining("“soon” is not a date") },
    { email: "e@example.com", joinedAt: null, customerId: null, warning: "“auto” is not a Stripe customer id." },
  ]);
});

test("addresses are found under any header or none, and the operator can map the other columns", async () => {
  const text = "Class of 2024\nPupil,Contact\nBo,none\nAnn,a@example.com";
  expect(brief(await read(text, { columns: { name: "pupil" } }))).toEqual([
    "3 “none” is not a valid email address.",
    "4 a@example.com Ann",
  ]);
  expect(brief(await read("Ann,a@example.com", { columns: { name: "1" } }))).toEqual(["1 a@example.com Ann"]);
  await expect(read(text, { columns: { name: "Nom" } })).rejects.toThrow("The columns are “Pupil”, “Contact”.");
  await expect(read(text, { columns: { email: "" } })).rejects.toThrow("Choose the column of email addresses.");
});

test("a stray byte leaves the UTF-8 around it whole, and full-width letters count as letters", async () => {
  const bytes = Buffer.concat([Buffer.from("email,type,name\nａ@example.com,ｇｉｆｔ,Zoë Ren"), Buffer.from([0xe9])]);
  expect(await read(bytes)).toMatchObject([{ email: "a@example.com", name: "Zoë René", complimentary: {} }]);
});

test("another code page is read when it is named", async () => {
  const bytes = iconv.encode("email,name\na@example.com,Пример", "windows-1251");
  expect(await read(bytes, { encoding: "windows-1251" })).toMatchObject([{ name: "Пример" }]);
  await expect(read(bytes, { encoding: "klingon" })).rejects.toThrow("There is no encoding");
});

test("the order of day and month is asked about only where the file cannot settle it", async () => {
  const question = { line: 3, value: "03/04/2024" };
  expect(await dateFinding("05/05/2024", "03/04/2024")).toMatchObject({ question });
  expect(await dateFinding("25/03/2024", "03/04/2024", "03/25/2024")).toMatchObject({ question });
  expect(await dateFinding("03/04/2024", "31/31/2024", "03/25/2024")).toEqual({ order: "month-first" });
  expect(await dateFinding("03/04/2024", "25/03/2024")).toEqual({ order: "day-first" });
  expect(await dateFinding("03.04.2024")).toEqual({ order: "day-first" });
});

test.each([
  ["a workbook", Buffer.from(`d0cf11e0a1b11ae1${"00".repeat(500)}`, "hex"), /workbook.*CSV UTF-8/],
  ["an archive", gzipSync(sample("ghost").repeat(9), { level: 0 }), /GZ archive.*Unpack/],
  ["a picture", readFileSync("test/files/cover.jpg"), /not a CSV file/],
  ["JSON", '{"members": [{"email": "a@example.com"}]}', /not a CSV file/],
  ["an empty file", "", /empty/],
  ["a sheet with no addresses", "name,city\nAnn,Bath", /no column of email addresses/],
  ["one endless line", "a".repeat(3_000_000), /Line 1 is too long/],
])("%s is refused with the cause", async (_, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test("a file over 100 MB is refused before it is read", async () => {
  await expect(openList({ name: "list.csv", bytes: MAX_LIST_BYTES + 1 })).rejects.toThrow("larger than 100 MB");
});
