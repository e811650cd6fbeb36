import type { Metadata } from "next";
import type { ReactNode } from "react";
import { legalMetadata, LegalPage } from "../legal-page";

export const generateMetadata = (): Promise<Metadata> => legalMetadata("terms");

export default function TermsPage(): ReactNode {
  return <LegalPage kind="terms" />;
}
