import { Compass } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";

export const metadata = { title: "Page not found" };

export default function NotFound(): ReactNode {
  return (
    <PanelPage
      icon={Compass}
      title="Page not found"
      lead="The address may be mistyped, or the page may belong to another account."
    >
      <Link href="/courses" className={button()}>
        Browse courses
      </Link>
    </PanelPage>
  );
}
