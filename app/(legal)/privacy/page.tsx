import type { Metadata } from "next";
import type { ReactNode } from "react";
import { legalMetadata, LegalPage } from "../legal-page";

export const generateMetadata = (): Promise<Metadata> => legalMetadata("privacy");

export default function PrivacyPage(): ReactNode {
  return <LegalPage kind="privacy" />;
}
