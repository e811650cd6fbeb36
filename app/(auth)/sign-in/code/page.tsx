import { ShieldCheck } from "lucide-react";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { CodeField } from "@/components/form/code-field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import { currentActor, currentSessionId } from "@/lib/accounts/auth";
import { accountAwaitingCode } from "@/lib/accounts/sessions";
import { readQuery, type SearchParams } from "../../../request";
import { confirmCodeAction } from "../../actions";
import { destinationIn, pathOf } from "../../destination";

export const metadata = { title: "Enter your code" };

/** A provider sends everyone here, and those who need no code go straight on. */
export default async function CodePage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const query = destinationIn(await readQuery(searchParams));
  if (await currentActor()) redirect(pathOf(query, "/courses"));
  const signIn = `/sign-in?${new URLSearchParams(query)}`;
  if (!(await accountAwaitingCode(await currentSessionId()))) redirect(signIn);
  return (
    <PanelPage
      icon={ShieldCheck}
      title="Enter your code"
      lead="Your account has two-step sign-in."
      footer={
        <Link href={signIn} className="link">
          Back to signing in
        </Link>
      }
    >
      <Form action={confirmCodeAction} hidden={query}>
        <CodeField autoFocus />
        <SubmitButton>Sign in</SubmitButton>
      </Form>
    </PanelPage>
  );
}
