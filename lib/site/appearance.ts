import { z } from "zod";
import { requireAdmin, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { parseInput } from "../bursar-error";
import { db } from "../db/client";
import { line } from "../typed-text";

const schema = z.object({
  accentColour: z
    .string("Choose a colour.")
    .trim()
    .toLowerCase()
    .regex(/^#[\da-f]{6}$/, "Enter a colour such as #11634a."),
  homeHeading: line("The heading", 80).min(1, "Enter a heading."),
  homeText: z
    .string("The text is missing.")
    .transform((text) => text.replace(/\s+/g, " "))
    .pipe(line("The text", 300)),
});

export async function saveAppearance(actor: Actor, input: unknown): Promise<void> {
  const admin = requireAdmin(actor);
  const data = parseInput(schema, input);
  await db().$transaction(async (tx) => {
    const before = await tx.site.findFirstOrThrow();
    const after = await tx.site.update({ where: { id: before.id }, data });
    await recordAction(tx, admin, { action: "Saved the appearance", before, after });
  });
}
