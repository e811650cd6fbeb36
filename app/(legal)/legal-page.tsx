import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Prose } from "@/components/prose";
import type { LegalKind } from "@/lib/db/generated/enums";
import { LEGAL_TITLES } from "@/lib/site/legal-titles";
import { findLegalPage } from "@/lib/site/site";
import { publicMetadata } from "../public-metadata";

export function legalMetadata(kind: LegalKind): Promise<Metadata> {
  return publicMetadata({ path: `/${kind}`, title: LEGAL_TITLES[kind] });
}

export async function LegalPage({ kind }: { kind: LegalKind }): Promise<ReactNode> {
  const { html } = (await findLegalPage(kind)) ?? notFound();
  return (
    <article className="page max-w-3xl py-10 sm:py-14">
      <h1 className="mb-8 text-4xl">{LEGAL_TITLES[kind]}</h1>
      <Prose html={html} />
    </article>
  );
}
