import { randomUUID } from "node:crypto";
import type { ReactNode } from "react";
import type { Account } from "@/lib/accounts/actor";
import { cardName } from "@/lib/cards/describe-card";
import { listCards } from "@/lib/cards/list-cards";
import type { Product } from "@/lib/db/generated/client";
import { now } from "@/lib/now";
import { MAX_QUANTITY } from "@/lib/orders/price-purchase";
import { currentOverview, currentSite, readerLocale } from "../request";
import { PurchaseForm } from "./purchase-form";

/** With `choices` it asks how many and for whom, starting from those. Without, it buys one for the reader. */
type Props = { account: Account; product: Product; choices?: { quantity: string; gift: boolean } };

export async function Purchase({ account, product, choices }: Props): Promise<ReactNode> {
  const [site, locale, { subscription }, today] = await Promise.all([
    currentSite(),
    readerLocale(),
    currentOverview(),
    now(),
  ]);
  const saved = site.taxEnabled ? [] : await listCards(account, subscription);
  const { id, kind, amount, currency, revision } = product;
  return (
    <PurchaseForm
      product={{ id, kind, amount, currency, revision }}
      cards={saved
        .filter(({ expiresAt }) => expiresAt && expiresAt > today)
        .map((card) => ({ id: card.stripeId, name: cardName(card) }))}
      choices={choices && { ...choices, most: MAX_QUANTITY }}
      purchaseKey={randomUUID()}
      taxed={site.taxEnabled}
      locale={locale}
    />
  );
}
