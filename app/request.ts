import { revalidatePath } from "next/cache";
import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { cache } from "react";
import { canTeach, type Account } from "@/lib/accounts/actor";
import { currentActor, currentReader } from "@/lib/accounts/auth";
import { overviewOf } from "@/lib/billing/overview";
import { isBursarError, type BursarError } from "@/lib/bursar-error";
import { clientAddress } from "@/lib/limits/client-address";
import { pickLocale } from "@/lib/locale";
import { now } from "@/lib/now";
import { loadSiteLook } from "@/lib/site/site";

export type SearchParams = Promise<Record<string, string | string[] | undefined>>;

/** The query string, with one value for each name. */
export async function readQuery(searchParams: SearchParams): Promise<Record<string, string | undefined>> {
  return Object.fromEntries(Object.entries(await searchParams).map(([name, value]) => [name, [value].flat()[0]]));
}

export async function readerLocale(): Promise<string> {
  return pickLocale((await headers()).get("accept-language"));
}

export async function readerAddress(): Promise<string> {
  return clientAddress(await headers());
}

/** For a page that needs an account. A visitor signs in and comes back to `path`. */
export async function pageAccount(path: string): Promise<Account> {
  return (await currentActor()) ?? redirect(`/sign-in?${new URLSearchParams({ next: path })}`);
}

/** To anyone else, an admin page does not exist. */
export async function pageAdmin(path: string): Promise<Account> {
  const account = await pageAccount(path);
  if (account.roleWithheld) redirect("/account/two-step");
  return account.role === "admin" ? account : notFound();
}

export async function pageInstructor(path: string): Promise<Account> {
  const account = await pageAccount(path);
  return canTeach(account) ? account : notFound();
}

/** For a page whose address names a record or a cursor, which may be wrong or someone else's. */
export async function orNotFound<T>(work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) =>
    isBursarError(error, "not_found") || isBursarError(error, "invalid_input") ? notFound() : Promise.reject(error),
  );
}

/** These two are read once for a request, though the layout and the page both ask. */
export const currentSite = cache(loadSiteLook);
export const currentOverview = cache(async () => {
  const [{ rows }, at, site] = await Promise.all([currentReader(), now(), currentSite()]);
  return overviewOf(rows, at, site);
});

/** Ends an action that changed something. Without this the layout, with its banner and the site's name, would stay as it was. */
export function showResult(path: string): never {
  revalidatePath("/", "layout");
  redirect(path);
}

/** For a page that asks Stripe for figures: an expected failure becomes something to show. */
export async function orRefusal<T>(work: Promise<T>): Promise<T | BursarError> {
  return work.catch((error: unknown) => (isBursarError(error) ? error : Promise.reject(error)));
}
