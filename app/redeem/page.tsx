import { Gift } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { Link } from "@/components/link";
import { PanelPage } from "@/components/panel-page";
import { currentActor } from "@/lib/accounts/auth";
import { readQuery, type SearchParams } from "../request";
import { redeemAction } from "./actions";

export const metadata = { title: "Redeem a gift" };

// Opening the link uses nothing up: mail scanners open links too.
export default async function RedeemPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [actor, { code = "" }] = await Promise.all([currentActor(), readQuery(searchParams)]);
  const query = { next: `/redeem?${new URLSearchParams({ code })}` };
  return (
    <PanelPage
      icon={Gift}
      title="Redeem a gift"
      lead={
        actor
          ? `The course goes to ${actor.email}, for good.`
          : "The course is kept in your account. That is free, and needs no card."
      }
    >
      {actor ? (
        <Form action={redeemAction}>
          <Field
            name="code"
            label="Gift code"
            defaultValue={code}
            autoComplete="off"
            autoCapitalize="characters"
            spellCheck={false}
            required
          />
          <SubmitButton>Redeem</SubmitButton>
        </Form>
      ) : (
        <>
          <Link href={{ pathname: "/sign-up", query }} className={button()}>
            Create an account
          </Link>
          <Link href={{ pathname: "/sign-in", query }} className={button("secondary")}>
            I have an account
          </Link>
        </>
      )}
    </PanelPage>
  );
}
