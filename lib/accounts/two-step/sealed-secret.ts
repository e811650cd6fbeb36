import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";
import { settings } from "../../config/settings";

const CIPHER = "aes-256-gcm";

function key(): Buffer {
  return Buffer.from(hkdfSync("sha256", settings().authSecret, "", "two-step", 32));
}

/** Encrypts a secret, so that a copy of the database alone makes no codes. */
export function seal(secret: string): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv(CIPHER, key(), nonce);
  const sealed = Buffer.concat([cipher.update(secret), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), sealed]).toString("base64");
}

/** Null when it was sealed under another AUTH_SECRET. */
export function unseal(sealed: string): string | null {
  const bytes = Buffer.from(sealed, "base64");
  const cipher = createDecipheriv(CIPHER, key(), bytes.subarray(0, 12)).setAuthTag(bytes.subarray(12, 28));
  try {
    return Buffer.concat([cipher.update(bytes.subarray(28)), cipher.final()]).toString();
  } catch {
    return null;
  }
}
