import { once } from "node:events";
import path from "node:path";
import { createInterface } from "node:readline/promises";
import { InvalidArgumentError, Option, type Command } from "commander";
import type { List, Reading } from "../../lib/import/members/open-list";
import type { DateOrder } from "../../lib/import/members/read-date";

type Options = Omit<Reading, "columns"> & {
  dryRun?: boolean;
  json?: boolean;
  plan?: string;
  column?: Record<string, string>;
};

function addColumn(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, field, column = ""] = /^(\w+)=(.*)$/.exec(value) ?? [];
  if (!field) throw new InvalidArgumentError('Write it as field=column, such as name="Full name" or name=2.');
  return { ...earlier, [field]: column };
}

async function askDateOrder(question: string): Promise<DateOrder> {
  if (!process.stdin.isTTY || !process.stderr.isTTY)
    throw new Error(`${question} Add --date-order day-first or --date-order month-first.`);
  console.error(question);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    for (;;) {
      const answer = (await terminal.question("Which comes first? Type day or month: ")).trim();
      if (/^d(ay)?$/i.test(answer)) return "day-first";
      if (/^m(onth)?$/i.test(answer)) return "month-first";
    }
  } finally {
    terminal.close();
  }
}

function showProgress(share?: number): void {
  if (process.stderr.isTTY) process.stderr.write(share === undefined ? "\r    \r" : `\r${Math.floor(share * 100)}%`);
}

async function readList(
  file: string,
  { column: columns = {}, encoding, dateOrder }: Options,
): Promise<[List, DateOrder]> {
  const { FIELDS } = await import("../../lib/import/members/columns");
  const { describeQuestion } = await import("../../lib/import/members/date-order");
  const { localFile } = await import("../../lib/import/members/local-file");
  const { openList } = await import("../../lib/import/members/open-list");

  const unknown = Object.keys(columns).find((name) => !FIELDS.some((field) => field === name));
  if (unknown) throw new Error(`--column has no field "${unknown}". The fields are ${FIELDS.join(", ")}.`);
  // `npm run` moves to the package's folder.
  const typedIn = (process.env.npm_lifecycle_event === "bursar" && process.env.INIT_CWD) || ".";
  const list = await openList(await localFile(path.resolve(typedIn, file)), { columns, encoding, dateOrder });
  const { order, question } = await list.findDateOrder();
  return [list, question ? await askDateOrder(describeQuestion(question)) : order];
}

async function importMembers(file: string, options: Options): Promise<void> {
  const { dryRun = false, json, plan } = options;
  const [list, dateOrder] = await readList(file, options);

  const { importList } = await import("../../lib/import/members/import-list");
  const { jsonReport, textReport } = await import("../../lib/import/members/report");
  const { describeSummary } = await import("../../lib/import/members/summary");
  const { withDatabase } = await import("../services/with-database");

  await withDatabase(async () => {
    const summary = await importList(list, {
      by: "command line",
      dryRun,
      dateOrder,
      plan,
      onProgress: showProgress,
      async afterCommit(outcome, summary) {
        showProgress();
        for await (const piece of json ? jsonReport(outcome, summary) : textReport(outcome))
          if (!process.stdout.write(piece)) await once(process.stdout, "drain");
      },
    });
    (json ? console.error : console.log)(describeSummary(summary).join("\n"));
  });
}

export function addImportMembers(parent: Command): void {
  parent
    .command("members")
    .description("add the people of a CSV file: Ghost's or Substack's export, or any sheet with an email column")
    .argument("<file>", "the list, of at most 100 MB")
    .option("--dry-run", "report what would happen, and change nothing")
    .option("--json", "print the members and the rejected lines as one JSON object")
    .option("--plan <name>", "the plan of complimentary members (default: the one their tier names, else the lowest)")
    .addOption(new Option("--date-order <order>", "how to read 03/04/2024").choices(["day-first", "month-first"]))
    .option(
      "--column <field=column>",
      "read a field from this header or number, or from none; can be repeated",
      addColumn,
    )
    .option("--encoding <name>", "the code page of a file that is neither Unicode nor Windows-1252")
    .action(importMembers);
}
