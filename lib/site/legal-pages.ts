import { z } from "zod";
import { requireAdmin, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { parseInput } from "../bursar-error";
import { markdownField } from "../courses/markdown-field";
import { db } from "../db/client";
import { LegalKind } from "../db/generated/client";
import { LEGAL_TITLES } from "./legal-titles";

const schema = z.object({ kind: z.enum(LegalKind, "There is no such page."), body: markdownField });

/** An empty text takes the page away. */
export async function saveLegalPage(actor: Actor, input: unknown): Promise<void> {
  const admin = requireAdmin(actor);
  const { kind, body: text } = parseInput(schema, input);
  await db().$transaction(async (tx) => {
    const before = await tx.legalPage.findUnique({ where: { kind }, select: { body: true } });
    const { id: siteId } = await tx.site.findFirstOrThrow();
    if (text.body.trim())
      await tx.legalPage.upsert({ where: { kind }, create: { kind, siteId, ...text }, update: text });
    else await tx.legalPage.deleteMany({ where: { kind } });
    await recordAction(tx, admin, {
      action: "Saved a page",
      subject: LEGAL_TITLES[kind],
      before,
      after: { body: text.body },
    });
  });
}
