import { BursarError } from "../bursar-error";
import type { Course, Product } from "../db/generated/client";
import { digestOf } from "../stripe/write-once";

export function detailsRevision({ title, summary, slug }: Course): string {
  return digestOf([title, summary, slug]);
}

export function priceRevision({ creditPrice }: Course, product: Product | null): string {
  return digestOf([creditPrice, product?.revision, product?.archived]);
}

/** Throws if a form was filled from an older state than the present one. */
export function refuseStale(sent: string | undefined, present: string): void {
  if (sent === undefined || sent === present) return;
  throw new BursarError(
    "not_now",
    "This was saved elsewhere after you opened it, so nothing was overwritten. Copy what you typed, and reload.",
  );
}
