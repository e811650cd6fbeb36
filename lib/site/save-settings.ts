import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { requireAdmin, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { fieldError, parseInput } from "../bursar-error";
import { db } from "../db/client";
import { withLock } from "../db/with-lock";
import { queueJob } from "../jobs/queue";
import { stripe } from "../stripe/client";
import { blameField, explainStripeErrors, unlessMissing } from "../stripe/errors";
import { writeOnce } from "../stripe/write-once";
import { line, wholeNumber } from "../typed-text";
import { invoiceCustomFields } from "./invoice-custom-fields";
import { loadSite } from "./site";

const graceDays = wholeNumber(0, 60);

// 140 characters is Stripe's limit on a custom field.
const schema = z.object({
  name: line("The site’s name", 40).min(1, "Enter a name."),
  businessName: line("The business’s name", 140),
  businessAddress: line("The address", 140),
  businessTaxNumber: line("The tax number", 140),
  statementDescriptor: line("The descriptor", 22)
    .refine(
      (text) => !text || (text.length >= 5 && /[a-z]/i.test(text)),
      "Use 5 to 22 characters, with at least one letter.",
    )
    .refine(
      (text) => /^[ -~]*$/.test(text) && !/[<>\\'"*]/.test(text),
      "Banks take only plain Latin characters, and none of < > \\ ' \" *.",
    ),
  taxEnabled: z.boolean(),
  allowBankDebits: z.boolean(),
  allowCrypto: z.boolean(),
  graceDaysWeek: graceDays,
  graceDaysMonth: graceDays,
  graceDaysYear: graceDays,
  graceDaysTrial: graceDays,
  retentionPercent: wholeNumber(0, 100),
});

/** Stripe is asked first, so a setting that it refuses is not saved here either. */
export async function saveSettings(actor: Actor, input: unknown): Promise<void> {
  const admin = requireAdmin(actor);
  const settings = parseInput(schema, input);
  await explainStripeErrors(
    "The settings were not saved, but some plans may have the new descriptor. Save again to finish.",
    () =>
      withLock("settings", async (tx) => {
        const before = await loadSite();
        if (settings.taxEnabled && !before.taxEnabled && (await stripe().tax.settings.retrieve()).status !== "active") {
          throw fieldError("invalid_input", "taxEnabled", "Finish setting up Stripe Tax in Stripe’s Dashboard first.");
        }
        // For a subscription, Stripe takes the descriptor from the product.
        const plans = settings.statementDescriptor === before.statementDescriptor ? [] : await db().plan.findMany();
        for (const { stripeProductId: id } of plans) {
          const params = { statement_descriptor: settings.statementDescriptor };
          await unlessMissing(
            writeOnce(tx, { name: `descriptor:${id}`, intent: params }, (options) =>
              stripe().products.update(id, params, options),
            ),
          ).catch(blameField(({ param }) => (param === "statement_descriptor" ? "statementDescriptor" : undefined)));
        }
        await tx.site.update({ where: { id: before.id }, data: settings });
        await recordAction(tx, admin, { action: "Saved the settings", before, after: { ...before, ...settings } });
        if (!isDeepStrictEqual(invoiceCustomFields(settings), invoiceCustomFields(before)))
          await queueJob(tx, "update-customers", {});
      }),
  );
}
