import type { ReactNode } from "react";
import { Form } from "@/components/form/form";
import { SubmitButton } from "@/components/form/submit-button";
import { settings } from "@/lib/config/settings";
import { providerSignInAction } from "./actions";
import type { Destination } from "./destination";

export function ProviderForm({ destination }: { destination: Destination }): ReactNode {
  const { oidc } = settings();
  if (!oidc) return null;
  return (
    <>
      <Form action={providerSignInAction} hidden={destination}>
        <SubmitButton kind="secondary">Continue with {oidc.name}</SubmitButton>
      </Form>
      <p className="flex items-center gap-3 text-sm text-muted *:flex-1 *:border-t *:border-line">
        <span /> or <span />
      </p>
    </>
  );
}
