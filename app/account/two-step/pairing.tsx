import type { ReactNode } from "react";
import { renderSVG } from "uqr";
import { CodeField } from "@/components/form/code-field";
import { Form } from "@/components/form/form";
import { CurrentPasswordField } from "@/components/form/password-fields";
import { SubmitButton } from "@/components/form/submit-button";
import { turnOnTwoStepAction } from "./actions";
import { OrRecoveryCodes } from "./recovery-codes";

type Props = { secret: string; uri: string; asksForPassword: boolean };

export function Pairing({ secret, uri, asksForPassword }: Props): ReactNode {
  const picture = `data:image/svg+xml;base64,${btoa(renderSVG(uri, { border: 3 }))}`;
  return (
    <Form action={turnOnTwoStepAction}>
      <OrRecoveryCodes>
        <div className="flex flex-wrap items-center gap-6">
          <img src={picture} alt="A QR code for your authenticator app" className="size-48 rounded-xl" />
          <div className="grid flex-1 basis-56 gap-2">
            <p>Scan this with an authenticator app, and enter the code that the app then shows.</p>
            <p className="text-sm text-muted">
              On this phone,{" "}
              <a href={uri} className="link">
                open it in your app
              </a>
              , or type in this key:
            </p>
            <code className="text-sm select-all">{secret.replace(/.{4}(?=.)/g, "$& ")}</code>
          </div>
        </div>
        <div className="grid gap-4 sm:grid-cols-2">
          <CodeField hint="Six digits." inputMode="numeric" />
          {asksForPassword && <CurrentPasswordField name="password" />}
        </div>
        <p className="text-sm text-muted">Your other devices and apps will be signed out.</p>
        <SubmitButton className="justify-self-start">Turn on</SubmitButton>
      </OrRecoveryCodes>
    </Form>
  );
}
