import { createInterface } from "node:readline/promises";
import { findProducts, type FoundProduct } from "../../lib/import/stripe/products";
import { describeOutcome, describeProgress, listConflicts, reportOn } from "../../lib/import/stripe/report";
import { runStripeImport } from "../../lib/import/stripe/run-import";
import { beginImport } from "../../lib/import/stripe/stripe-import";
import { requireStripe, withDatabase } from "../services/with-database";

type Options = { product?: string[]; dryRun?: boolean; json?: boolean };

const listOf = (products: FoundProduct[]): string => products.map(({ id, name }) => `  ${id}  ${name}`).join("\n");

function choose(products: FoundProduct[], asked: string[]): FoundProduct[] {
  const chosen = asked.map((text) => {
    const matches = products.filter(({ id, name }) => id === text || name.toLowerCase() === text.toLowerCase());
    if (matches.length === 1) return matches[0];
    const problem =
      matches.length > 1
        ? "is the name of several products. Give its id"
        : "is no product with a recurring price. There are";
    throw new Error(`“${text}” ${problem}:\n${listOf(matches.length > 1 ? matches : products)}`);
  });
  return products.filter((product) => product.isPlan || asked.length === 0 || chosen.includes(product));
}

async function confirm(question: string): Promise<void> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} [y/N] `).finally(() => terminal.close());
  if (!/^y/i.test(answer.trim())) throw new Error("Nothing was imported. Choose products with --product.");
}

/** Progress goes to standard error, and the result to standard output. */
export function importStripe({ product: asked = [], dryRun = false, json }: Options): Promise<void> {
  return withDatabase(async () => {
    await requireStripe();
    const products = choose(await findProducts(), asked);
    if (products.length === 0) throw new Error("The Stripe account has no product with a recurring price.");
    console.error(`Plans, lowest first:\n${listOf(products)}`);
    if (process.stdin.isTTY && !dryRun && asked.length === 0 && products.some(({ isPlan }) => !isPlan))
      await confirm("Make all of these plans?");

    const importId = await beginImport("command line", products, dryRun);
    const showProgress = async (): Promise<void> => console.error(describeProgress(await reportOn(importId)));
    const timer = setInterval(() => void showProgress().catch(() => undefined), 2000);
    await runStripeImport(importId).finally(() => clearInterval(timer));

    const [report, conflicts] = [await reportOn(importId), await listConflicts(importId)];
    if (report.status !== "done") throw new Error(`${report.error}\nRun the command again to go on from here.`);
    if (json) {
      const { counts, subscriptions, options } = report;
      const listed = conflicts.map(({ stripeId: customer, email, conflict: reason }) => ({ customer, email, reason }));
      const { created, matched, left_out: leftOut } = counts;
      return console.log(
        JSON.stringify({
          dryRun,
          plans: options.products,
          created,
          matched,
          leftOut,
          subscriptions,
          conflicts: listed,
        }),
      );
    }
    for (const [label, count] of Object.entries(describeOutcome(report)))
      console.log(`${String(count).padStart(7)}  ${label}`);
    for (const { stripeId, email, conflict } of conflicts) console.log(`\n${stripeId} ${email ?? ""}\n  ${conflict}`);
    console.log(
      dryRun
        ? "\nThis was a dry run. Nothing was imported."
        : "\nNobody was charged or mailed. Invite the new members at /admin/import.",
    );
  });
}
