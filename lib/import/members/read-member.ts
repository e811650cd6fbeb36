import { emailField, nameField } from "../../accounts/fields";
import type { Field } from "./columns";
import type { Layout } from "./find-layout";
import { quoted } from "./list-file";
import { readDate, type DateOrder } from "./read-date";
import type { Row } from "./read-rows";

export type Member = {
  line: number;
  email: string;
  /** Empty where the file has none. */
  name: string;
  joinedAt: Date | null;
  paid: boolean;
  complimentary: { tier: string; until: Date | null } | null;
  customerId: string | null;
  /** Why a part of the row is left out. */
  warning?: string;
};

export type Remark = { line: number; reason: string };

export type Entry = Member | Remark;

const NOTHING = /^(|-+|–|—|null|nil|none|n\/?a|#n\/a|nan|\\n|never|0000-00-00.*)$/i;
const YES = /^(yes|y|true|t|1(\.0+)?|x|on|✓|✔|checked|ja|wahr|oui|vrai|s[ií]|verdadero|comp(ed|limentary)?|gift)$/i;
const NO = /^(|no|n|false|f|0(\.0+)?|off|unchecked|nein|falsch|non|faux|falso|free|paid)$/i;
const GIVEN = /\b(comp|comped|complimentary|gift|gifted)\b/i;
const PAID = /^(paid|monthly|yearly|annual|annually|founding)\b/i;
/** What Substack, and Bursar itself, put in place of the address of someone who asked to be deleted. */
const ERASED = /@(deletion-request\.substack\.com|deleted\.invalid)$/;

/** Takes off what mail programs and web pages wrap an address in. */
function unwrap(cell: string): string {
  const visible = cell.normalize("NFKC").replace(/\p{Cf}/gu, "");
  return (/<([^<>]+)>$/.exec(visible)?.[1] ?? visible).replace(/^mailto:|^'(.*)'$/i, "$1");
}

/** A row as a member, or the reason why it is none. */
export function readMember({ line, cells }: Row, { columns, headers }: Layout, order: DateOrder): Entry {
  const reject = (reason: string): Remark => ({ line, reason });
  if (!cells) return reject("A quotation mark is opened and not closed.");
  if (headers.length > 0 && cells.slice(headers.length).some(Boolean))
    return reject("The row has more cells than the header. Put quotes around a cell that contains the separator.");
  const text = (field: Field): string => cells[columns[field] ?? -1] ?? "";
  const value = (field: Field): string => (NOTHING.test(text(field)) ? "" : text(field).normalize("NFKC"));

  if (!text("email")) return reject("The email address is missing.");
  const { data: email } = emailField.safeParse(unwrap(text("email")));
  if (!email) return reject(`${quoted(text("email"))} is not a valid email address.`);
  if (!NO.test(value("deleted")) || ERASED.test(email)) return reject("The list marks this member as deleted.");

  const name = `${text("name")} ${text("surname")}`.trim().replace(/[\t\n]+/g, " ");
  const nameProblem = name && nameField.safeParse(name).error?.issues[0]?.message;
  if (nameProblem) return reject(nameProblem);

  const unclear = [value("complimentary"), value("active")].find((answer) => !YES.test(answer) && !NO.test(answer));
  if (unclear) return reject(`${quoted(unclear)} is neither yes nor no.`);
  const lapsed = value("active") !== "" && NO.test(value("active"));
  const given = YES.test(value("complimentary")) || (GIVEN.test(value("type")) && !lapsed);

  const joinedAt = value("joined") ? readDate(value("joined"), order) : undefined;
  const until = given && value("until") ? readDate(value("until"), order, "end") : undefined;
  if (joinedAt === null || until === null)
    return reject(`${quoted(value(joinedAt === null ? "joined" : "until"))} is not a date. Write it as 2024-03-25.`);

  const customerId = /^cus_\w{1,250}$/.test(value("customer")) ? value("customer") : null;
  const pays = YES.test(value("active")) || (value("type") ? PAID.test(value("type")) : customerId !== null);
  return {
    line,
    email,
    name,
    joinedAt: joinedAt ?? null,
    paid: pays && !given && !lapsed,
    complimentary: given ? { tier: value("tier"), until: until ?? null } : null,
    customerId,
    ...(value("customer") && !customerId && { warning: `${quoted(value("customer"))} is not a Stripe customer id.` }),
  };
}
