import { redirect } from "next/navigation";
import { currentActor } from "@/lib/accounts/auth";
import { localPath } from "@/lib/accounts/local-path";
import { findOffer } from "@/lib/plans/list-plans";
import { readQuery, type SearchParams } from "../request";

/** The plan that a visitor picked, with its promotion code, or the page that they came from. Each form and link carries it along. */
export type Destination = { price?: string; code?: string; next?: string };

export function destinationIn({ price, code, next }: Record<string, string | undefined>): Destination {
  return { ...(price && { price }), ...(code && { code }), ...(next && { next }) };
}

/** For a page, which unlike an action must not open a Checkout by itself. */
export function pathOf({ price, code, next }: Destination, fallback: string): string {
  return price
    ? `/account/subscribe?${new URLSearchParams(destinationIn({ price, code }))}`
    : localPath(next, fallback);
}

/** Where a visitor is going once they have an account. Someone who is signed in is sent on at once. */
export async function readDestination(searchParams: SearchParams): Promise<{ query: Destination; planName?: string }> {
  const query = destinationIn(await readQuery(searchParams));
  if (await currentActor()) redirect(query.price ? "/pricing" : localPath(query.next, "/account"));
  return { query, planName: (await findOffer(query.price))?.plan.name };
}
