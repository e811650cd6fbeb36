import sharp from "sharp";
import { db } from "../db/client";
import { perProcess } from "../per-process";
import { shadesOf } from "./palette";
import type { SiteLook } from "./site";

export async function loadLogo(): Promise<Uint8Array<ArrayBuffer> | null> {
  return (await db().logo.findFirst())?.png ?? null;
}

/** Stands in for a logo. */
export function markSvg(accentColour: string): string {
  const { accent, onAccent } = shadesOf(accentColour, "light");
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="${accent}"/><path d="M10 8h12v17l-6-4.5-6 4.5z" fill="${onAccent}"/></svg>`;
}

async function drawPreview(accentColour: string): Promise<Uint8Array<ArrayBuffer>> {
  const logo = sharp((await loadLogo()) ?? Buffer.from(markSvg(accentColour)));
  const input = await logo.resize(560, 300, { fit: "inside" }).png().toBuffer();
  const create = { width: 1200, height: 630, channels: 3, background: shadesOf(accentColour, "light").wash } as const;
  return new Uint8Array(await sharp({ create }).composite([{ input }]).png().toBuffer());
}

const drawn = perProcess("preview", () => new Map<string, Uint8Array<ArrayBuffer>>());

/** What a link to the site shows in a chat or a feed. It has no text, which would need a font for every script. */
export async function previewPng({ accentColour, logo }: SiteLook): Promise<Uint8Array<ArrayBuffer>> {
  const key = `${accentColour} ${logo?.version}`;
  const png = drawn().get(key) ?? (await drawPreview(accentColour));
  drawn().clear();
  drawn().set(key, png);
  return png;
}
