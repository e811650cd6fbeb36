import type { LegalKind } from "../db/generated/enums";

/** Each is served at `/` and its kind. */
export const LEGAL_TITLES: Record<LegalKind, string> = { terms: "Terms of service", privacy: "Privacy policy" };
