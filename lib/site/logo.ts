import { randomUUID } from "node:crypto";
import { requireAdmin, type Actor } from "../accounts/actor";
import { recordAction } from "../audit/record-action";
import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import { countAttempt } from "../limits/rate-limit";
import { openPicture } from "../media/open-picture";
import { loadSite } from "./site";

const MAX_SIDE = 512;

/** Always redrawn as a PNG, so that no script in an SVG reaches a browser. */
async function redraw(picture: Buffer): Promise<Buffer> {
  try {
    const source = openPicture(picture).timeout({ seconds: 5 });
    const { format } = await source.metadata();
    return await source
      .resize(MAX_SIDE, MAX_SIDE, { fit: "inside", withoutEnlargement: format !== "svg" })
      .png()
      .toBuffer();
  } catch (cause) {
    const wanted = "a PNG, JPEG, WebP, AVIF, GIF or SVG picture of up to 60 megapixels";
    throw new BursarError("wrong_type", `This is not ${wanted}, or it is damaged.`, { cause });
  }
}

/** `read` gives the file, and is called only for an admin. */
export async function saveLogo(actor: Actor, read: () => Promise<Buffer>): Promise<void> {
  const admin = requireAdmin(actor);
  await countAttempt("uploadsPerUser", admin.id);
  const logo = { png: new Uint8Array(await redraw(await read())), version: randomUUID() };
  const { id: siteId } = await loadSite();
  await db().$transaction(async (tx) => {
    await tx.logo.upsert({ where: { siteId }, create: { siteId, ...logo }, update: logo });
    await recordAction(tx, admin, { action: "Uploaded a logo" });
  });
}

export async function removeLogo(actor: Actor): Promise<void> {
  const admin = requireAdmin(actor);
  await db().$transaction(async (tx) => {
    await tx.logo.deleteMany();
    await recordAction(tx, admin, { action: "Removed the logo" });
  });
}
