import { db } from "../../db/client";
import type { ImportedCustomer } from "../../db/generated/client";
import { log } from "../../log";
import { describeError, isStripeError, reasonOf } from "../../stripe/errors";
import { patiently } from "../../stripe/patiently";
import { importCustomer } from "./import-customer";
import { listNextPage } from "./list-account";
import { adoptProduct } from "./products";
import { readImport, type Progress } from "./stripe-import";

const AT_ONCE = 4;
const BATCH = 100;

/** What Stripe refuses about one customer does not stop the others. A wrong key would be refused for all. */
async function importOrReport(customer: ImportedCustomer, dryRun: boolean): Promise<void> {
  await patiently(() => importCustomer(customer, dryRun)).catch(async (error: unknown) => {
    if (!isStripeError(error) || error.type !== "StripeInvalidRequestError") throw error;
    const { importId, stripeId } = customer;
    await db().importedCustomer.updateMany({
      where: { importId, stripeId },
      data: { outcome: "conflict", conflict: `Stripe refused: ${reasonOf(error)}` },
    });
  });
}

async function importMembers(importId: string, dryRun: boolean): Promise<void> {
  const waiting = { where: { importId, outcome: null }, orderBy: { stripeId: "asc" }, take: BATCH } as const;
  for (let batch: ImportedCustomer[]; (batch = await db().importedCustomer.findMany(waiting)).length > 0;) {
    const failures: unknown[] = [];
    const lane = async (): Promise<void> => {
      for (let customer; failures.length === 0 && (customer = batch.pop());) {
        await importOrReport(customer, dryRun).catch((error: unknown) => failures.push(error));
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, lane));
    if (failures.length > 0) throw failures[0];
    // A sign of life, for the page that follows it.
    await db().import.update({ where: { id: importId }, data: { updatedAt: new Date() } });
  }
}

/** Takes an import from wherever it stands to its end. A failure is recorded on it, and not thrown. */
export async function runStripeImport(id: string): Promise<void> {
  const { status, dryRun, options, progress } = await readImport(id);
  if (status !== "running") return;
  try {
    if (progress.step === "products") {
      if (!dryRun) for (const product of options.products) await patiently(() => adoptProduct(product.id));
      const next: Progress = { step: "customers" };
      await db().import.updateMany({ where: { id, progress: { equals: progress } }, data: { progress: next } });
    }
    while ((await readImport(id)).progress.step !== "members") await patiently(() => listNextPage(id));
    await importMembers(id, dryRun);
    await db().import.update({ where: { id }, data: { status: "done" } });
  } catch (error) {
    log.error({ err: error, importId: id }, "An import from Stripe failed");

    await db().import.updateMany({
      where: { id, status: "running" },
      data: { status: "failed", error: describeError(error) },
    });
  }
}
