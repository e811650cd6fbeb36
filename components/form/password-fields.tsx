import type { ReactNode } from "react";
import { MIN_PASSWORD_LENGTH } from "@/lib/accounts/fields";
import { Field } from "./field";

export function NewPasswordField(props: { name: string; label: string }): ReactNode {
  const hint = `At least ${MIN_PASSWORD_LENGTH} characters.`;
  return <Field {...props} hint={hint} type="password" autoComplete="new-password" required />;
}

export function CurrentPasswordField({ name }: { name: string }): ReactNode {
  return <Field name={name} label="Current password" type="password" autoComplete="current-password" required />;
}
