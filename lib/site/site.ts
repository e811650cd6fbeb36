import { BursarError } from "../bursar-error";
import { db } from "../db/client";
import type { LegalKind, LegalPage, Prisma, Site, StripeMode } from "../db/generated/client";

const MODE_NAMES: Record<StripeMode, string> = {
  sandbox: "the sandbox",
  test: "Stripe test keys",
  live: "Stripe live keys",
};

/** The ids in a database mean nothing in another mode than the one that it `was` used with. */
export function modeConflict(was: StripeMode, is: StripeMode): { cause: string; fix: string } | null {
  if (was === is) return null;
  return {
    cause: `This database was used with ${MODE_NAMES[was]}, and its customers and plans do not exist under ${MODE_NAMES[is]}.`,
    fix: `Set DATA_DIR or DATABASE_URL to a new, empty place, or go back to ${MODE_NAMES[was]}.`,
  };
}

/** Ties a new database to one Stripe mode, and stops when it is opened in another. So no demo account meets real keys. */
export async function claimDatabase(stripeMode: StripeMode): Promise<void> {
  await db().site.createMany({ data: { stripeMode }, skipDuplicates: true });
  const conflict = modeConflict((await loadSite()).stripeMode, stripeMode);
  if (conflict) throw new BursarError("misconfigured", `${conflict.cause} ${conflict.fix}`);
}

/** The admin's settings. Read each time, so that a change holds on every server at once. */
export function loadSite(): Promise<Site> {
  return db().site.findFirstOrThrow();
}

const LOOK = {
  logo: { select: { version: true } },
  legalPages: { select: { kind: true }, orderBy: { kind: "asc" } },
} satisfies Prisma.SiteInclude;

/** The settings, with all else that every page shows. */
export type SiteLook = Prisma.SiteGetPayload<{ include: typeof LOOK }>;

export function loadSiteLook(): Promise<SiteLook> {
  return db().site.findFirstOrThrow({ include: LOOK });
}

export function logoPath({ version }: { version: string }): string {
  return `/logo.png?v=${version}`;
}

export function findLegalPage(kind: LegalKind): Promise<LegalPage | null> {
  return db().legalPage.findUnique({ where: { kind } });
}
