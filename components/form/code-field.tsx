import type { ComponentProps, ReactNode } from "react";
import { Field } from "./field";

export function CodeField(
  props: { hint?: string } & Pick<ComponentProps<"input">, "autoFocus" | "inputMode">,
): ReactNode {
  return (
    <Field
      name="twoStepCode"
      label="Code"
      hint="The six digits in your authenticator app, or a recovery code."
      autoComplete="one-time-code"
      autoCapitalize="off"
      spellCheck={false}
      required
      {...props}
    />
  );
}
