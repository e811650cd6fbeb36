import type { ReactNode } from "react";
import { CopyButton } from "@/components/copy-button";
import { Link } from "@/components/link";
import { LocalDate } from "@/components/local-date";
import { Section } from "@/components/section";
import { siteUrl } from "@/lib/config/settings";
import { formatGiftCode } from "@/lib/orders/gift-codes";
import type { OwnOrder } from "@/lib/orders/list-orders";

export function GiftCodes({ order: { codes, status }, locale }: { order: OwnOrder; locale: string }): ReactNode {
  const working = status === "paid";
  const spare = working && codes.find(({ redeemedAt }) => !redeemedAt);
  return (
    <div className="print:hidden">
      <Section title="Gift codes">
        <p className="-mt-2 text-sm text-muted">
          {working ? "Each opens the course for one person. " : `These do not work, because the payment was ${status}.`}
          {spare && (
            <Link href={`/redeem?code=${formatGiftCode(spare.code)}`} className="link">
              Use one yourself
            </Link>
          )}
        </p>
        <ul className="divide-y divide-line">
          {codes.map(({ code: stored, redeemedAt }) => {
            const code = formatGiftCode(stored);
            return (
              <li key={code} className="flex min-h-13 flex-wrap items-center justify-between gap-x-4">
                <code className={redeemedAt || !working ? "text-muted line-through" : "font-semibold select-all"}>
                  {code}
                </code>
                {redeemedAt && (
                  <span className="text-sm text-muted">
                    Redeemed on <LocalDate date={redeemedAt} locale={locale} />
                  </span>
                )}
                {!redeemedAt && working && <CopyButton text={siteUrl(`/redeem?code=${code}`)}>Copy link</CopyButton>}
              </li>
            );
          })}
        </ul>
      </Section>
    </div>
  );
}
