import { randomInt } from "node:crypto";

// Crockford's base 32, which has no letters that look like digits. Sixteen of them are 80 bits.
const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const LENGTH = 16;

export function newGiftCode(): string {
  return Array.from({ length: LENGTH }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
}

export function formatGiftCode(code: string): string {
  return code.replace(/(.{4})(?=.)/g, "$1-");
}

/** A code as it is stored, from however it was typed or pasted, its link included. Null if it cannot be one. */
export function readGiftCode(typed: string): string | null {
  const code = typed
    .slice(0, 500)
    .replace(/^.*[?&]code=/s, "")
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[\s\p{P}\p{Cf}]/gu, "")
    .replaceAll("O", "0")
    .replace(/[IL]/g, "1");
  return code.length === LENGTH && [...code].every((character) => ALPHABET.includes(character)) ? code : null;
}
