import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { freshSite, sandbox } from "@/test/site";
import { db, pool } from "../../db/client";
import { importList } from "./import-list";
import { openList } from "./open-list";
import { jsonReport } from "./report";
import { BATCH_ROWS } from "./stage";

freshSite({ withWorker: false });

const GHOST = readFileSync("test/files/members/ghost.csv", "utf8");
const SUBSTACK = readFileSync("test/files/members/substack.csv", "utf8");

async function run(text, options = {}) {
  const bytes = Buffer.from(text);
  const list = await openList({ name: "list.csv", bytes: bytes.length, read: () => Readable.from([bytes]) });
  let printed;
  const afterCommit = async (...result) => void (printed = await Array.fromAsync(jsonReport(...result)));
  await importList(list, { by: "command line", dryRun: false, dateOrder: "day-first", afterCommit, ...options });
  return JSON.parse(printed.join(""));
}

const PLAN = { description: "", highlighted: false, trialDays: 0, archived: false };
const addPlans = () =>
  db().plan.createMany({
    data: ["Plus", "Pro"].map((name, order) => ({ ...PLAN, id: name, stripeProductId: name, name, order })),
  });
const aUser = (email, fields = {}) =>
  db().user.create({ data: { email, name: "Own Name", passwordHash: "hash", emailVerifiedAt: new Date(), ...fields } });
const userAt = (email) => db().user.findUnique({ where: { email }, include: { complimentary: true } });
const accessOf = async (name) => {
  const { complimentary } = await userAt(`${name}@example.com`);
  return complimentary && `${complimentary.planId} ${complimentary.until?.getUTCFullYear() ?? "for good"}`;
};
// `xmin` changes with any write to a row, even of the same values.
const rowVersions = async () =>
  (
    await pool().query(
      `SELECT xmin::text, id FROM "User" UNION SELECT xmin::text, "userId" FROM "Complimentary" ORDER BY 2, 1`,
    )
  ).rows;

test("a row makes an unclaimed user, with no mail, job or call to Stripe, and the import is audited", async () => {
  await addPlans();
  const { members, rejected, summary } = await run(GHOST);
  expect(members.at(-1)).toEqual({ email: "nameless@example.com", name: "" });
  expect(rejected.map(({ line }) => line)).toEqual([7, 8]);
  expect(summary).toMatchObject({ source: "Ghost", added: 4, complimentary: 2, paid: 1, customerIds: 1 });
  expect(await userAt("paying@example.com")).toMatchObject({
    ...{ name: "Payer, Pat", claimed: false, passwordHash: "", emailVerifiedAt: null, stripeCustomerId: null },
    ...{ listedCustomerId: "cus_Example1", complimentary: null, createdAt: new Date("2024-02-03T11:30Z") },
  });
  expect((await userAt("nameless@example.com")).name).toBe("nameless");
  expect([await accessOf("guest"), await accessOf("nameless")]).toEqual(["Pro for good", "Plus for good"]);
  expect([await db().mail.count(), (await pool().query("SELECT FROM pgboss.job")).rowCount]).toEqual([0, 0]);
  expect(await sandbox.requests()).toMatchObject({ reads: 0, writes: 0 });
  expect(await db().auditEntry.findMany()).toMatchObject([{ adminId: null, subject: "list.csv" }]);
});

test("a dry run writes nothing and reports what the real run does, and a second run touches no row", async () => {
  await addPlans();
  const dry = await run(SUBSTACK, { dryRun: true, plan: "pro" });
  expect([await db().user.count(), await db().auditEntry.count()]).toEqual([0, 0]);
  expect(await run(SUBSTACK, { plan: "pro" })).toEqual({ ...dry, summary: { ...dry.summary, dryRun: false } });
  expect(await Promise.all(["comp", "gift", "ended"].map(accessOf))).toEqual(["Pro 2062", "Pro 2063", null]);

  const before = await rowVersions();
  expect(await run(SUBSTACK, { plan: "pro" })).toMatchObject({
    members: dry.members,
    warnings: [],
    summary: { added: 0, existing: 4, complimentary: 0, customerIds: 0 },
  });
  expect(await rowVersions()).toEqual(before);
});

test("an account keeps what it has, and one that has not verified its address gets nothing", async () => {
  await addPlans();
  const own = await aUser("guest@example.com", { role: "admin" });
  for (const name of ["paying", "nameless", "free"]) await aUser(`${name}@example.com`, { emailVerifiedAt: null });
  const { members, rejected } = await run(GHOST);
  expect(await userAt(own.email)).toMatchObject({ ...own, complimentary: { planId: "Pro" } });
  expect(members.map(({ email }) => email)).toEqual(["free@example.com", own.email]);
  expect(rejected.filter(({ reason }) => reason.includes("not verified")).map(({ line }) => line)).toEqual([3, 6]);
  expect([(await userAt("paying@example.com")).listedCustomerId, await accessOf("nameless")]).toEqual([null, null]);
});

test("someone who signs up while the list is being written gets nothing from it", async () => {
  await addPlans();
  const onProgress = async (share) => {
    const writing =
      share === 0.5 &&
      (
        await pool().query(
          "SELECT FROM pg_locks WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())",
        )
      ).rowCount;
    if (writing) await aUser("a@example.com", { emailVerifiedAt: null });
  };
  await run("email,comp,stripe id\na@example.com,yes,cus_A", { onProgress });
  expect(await userAt("a@example.com")).toMatchObject({
    name: "Own Name",
    listedCustomerId: null,
    complimentary: null,
  });
});

test("complimentary access is never shortened or lowered, and is replaced once it has ended", async () => {
  await addPlans();
  const cases = {
    endless: ["Plus", null, "Plus for good"],
    longer: ["Plus", "2070", "Plus 2070"],
    shorter: ["Plus", "2050", "Plus 2060"],
    higher: ["Pro", "2050", "Pro 2050"],
    ended: ["Pro", "2020", "Plus 2060"],
  };
  for (const [name, [planId, year]] of Object.entries(cases))
    await aUser(`${name}@example.com`, { complimentary: { create: { planId, until: year && new Date(year) } } });
  await run(
    ["email,type,expiry", ...Object.keys(cases).map((name) => `${name}@example.com,gift,2060-06-01`)].join("\n"),
  );
  for (const [name, [, , expected]] of Object.entries(cases)) expect(await accessOf(name), name).toBe(expected);
});

test("a customer id that is another's is left out with a warning, and a listed one is not replaced", async () => {
  await aUser("linked@example.com", { customers: { create: { stripeId: "cus_Linked" } } });
  await aUser("listed@example.com", { listedCustomerId: "cus_Listed" });
  const ids = { a: "Linked", b: "Listed", c: "New", d: "New", listed: "Other", linked: "Linked" };
  const rows = Object.entries(ids).map(([name, id]) => `${name}@example.com,cus_${id}`);
  const { members, warnings } = await run(["email,stripe_customer_id", ...rows].join("\n"));
  expect([members.length, warnings.map(({ line }) => line)]).toEqual([6, [2, 3, 5, 6]]);
  expect(
    await db().user.findMany({ where: { listedCustomerId: { not: null } }, orderBy: { email: "asc" } }),
  ).toMatchObject([
    { email: "c@example.com", listedCustomerId: "cus_New" },
    { email: "listed@example.com", listedCustomerId: "cus_Listed" },
  ]);
});

test("of an address that occurs twice the first row counts, however far apart they are", async () => {
  const rows = Array.from({ length: BATCH_ROWS + 1 }, (_, index) => `m${index}@example.com,First`);
  const { members, rejected } = await run(["email,name", ...rows, "M0@example.com,Second"].join("\n"));
  expect([members.length, await db().user.count({ where: { name: "First" } })]).toEqual([rows.length, rows.length]);
  expect(rejected).toEqual([{ line: rows.length + 2, reason: "This address is already on line 2." }]);
});

test("an unknown plan stops the import, and with no plan at all members come in with a warning", async () => {
  await expect(run(GHOST, { plan: "Gold" })).rejects.toThrow("There is no plan “Gold”.");
  expect((await run(GHOST)).summary).toMatchObject({ added: 4, complimentary: 0, warnings: 2 });
});
