import type { ReactNode } from "react";
import { LEGAL_TITLES } from "@/lib/site/legal-titles";
import type { SiteLook } from "@/lib/site/site";
import { Link } from "../link";

export function SiteFooter({ site: { name, legalPages } }: { site: SiteLook }): ReactNode {
  return (
    <footer className="border-t border-line print:hidden">
      <div className="page flex flex-wrap gap-x-6 gap-y-3 py-8 text-sm text-muted">
        <p className="mr-auto">Payments go through Stripe. {name} never sees your card number.</p>
        {legalPages.map(({ kind }) => (
          <Link key={kind} href={`/${kind}`} className="underline underline-offset-4 hover:text-ink">
            {LEGAL_TITLES[kind]}
          </Link>
        ))}
      </div>
    </footer>
  );
}
