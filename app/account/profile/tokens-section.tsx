import type { ReactNode } from "react";
import { ActionButton } from "@/components/form/action-button";
import { LocalDate } from "@/components/local-date";
import { Section } from "@/components/section";
import type { TokenFacts } from "@/lib/accounts/api-tokens";
import { revokeTokenAction } from "./actions";

export function TokensSection({ tokens, locale }: { tokens: TokenFacts[]; locale: string }): ReactNode {
  return (
    <Section title="API tokens">
      <p className="text-muted">
        An app that you sign in to gets a token.{" "}
        {tokens.length > 0 ? "Revoking it signs that app out." : "None has one at the moment."}
      </p>
      <ul className="divide-y divide-line empty:hidden">
        {tokens.map(({ id, name, createdAt, usedAt }) => (
          <li key={id} className="flex flex-wrap items-center gap-3 py-3 first:pt-0 last:pb-0">
            <div className="flex-1 basis-40">
              <p className="font-medium">{name || "Unnamed app"}</p>
              <p className="text-sm text-muted">
                Made on <LocalDate date={createdAt} locale={locale} />, {usedAt ? "last used on " : "never used"}
                {usedAt && <LocalDate date={usedAt} locale={locale} />}
              </p>
            </div>
            <ActionButton action={revokeTokenAction} hidden={{ tokenId: id }}>
              Revoke<span className="sr-only"> {name}</span>
            </ActionButton>
          </li>
        ))}
      </ul>
    </Section>
  );
}
