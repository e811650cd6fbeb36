/** What a column can hold, with the headers that say so, best first. A header is compared by its letters alone. */
const HEADERS = {
  email: "email emailaddress mail mailaddress emailadresse adresseemail courriel correo correoelectronico",
  name: "name fullname membername customername subscribername displayname",
  surname: "lastname surname familyname nachname",
  joined:
    "createdat created createddate datecreated createdutc joined joinedat joinedon joindate datejoined membersince " +
    "signupdate signedup subscribedat subscriptiondate startdate dateadded",
  complimentary: "complimentaryplan complimentary comp comped iscomp",
  type: "type subscriptiontype",
  until: "expiry expires expiresat expireson expirydate expirationdate expiration complimentaryuntil until",
  tier: "tiers tier plan",
  active: "activesubscription",
  customer: "stripecustomerid stripeconnectedcustomerid stripecustomer stripeid",
  deleted: "deletedat",
};

export type Field = keyof typeof HEADERS;

export const FIELDS = Object.keys(HEADERS) as Field[];

/** Each field's column, counted from 0. */
export type Columns = Partial<Record<Field, number>>;

export type Source = "Ghost" | "Substack" | "sheet";

export function headerKey(header: string): string {
  return header
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "");
}

export function recogniseSource(headers: string[]): Source {
  const has = (key: string): boolean => headers.some((header) => headerKey(header) === key);
  if (has("complimentaryplan")) return "Ghost";
  return has("activesubscription") || has("stripeconnectedcustomerid") ? "Substack" : "sheet";
}

export function recogniseColumns(headers: string[]): Columns {
  const keys = headers.map(headerKey);
  const find = (names: string): number | undefined =>
    names
      .split(" ")
      .map((name) => keys.indexOf(name))
      .find((index) => index >= 0);
  const columns: Columns = Object.fromEntries(FIELDS.map((field) => [field, find(HEADERS[field])]));

  const firstName = find("firstname givenname forename vorname");
  if (columns.name !== undefined && (firstName !== undefined || keys[columns.name] !== "name")) delete columns.surname;
  columns.name ??= firstName;
  // Substack's `plan` holds "comp", "gift" or an interval, and never a plan's name.
  if (recogniseSource(headers) === "Substack")
    return { ...columns, type: columns.type ?? columns.tier, tier: undefined };
  return columns;
}
