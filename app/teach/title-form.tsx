import { randomUUID } from "node:crypto";
import type { ReactNode } from "react";
import { Field } from "@/components/form/field";
import { Form } from "@/components/form/form";
import type { FormAction } from "@/components/form/form-state";
import { SubmitButton } from "@/components/form/submit-button";

type Props = {
  action: FormAction;
  hidden?: Record<string, string>;
  label: string;
  title?: string;
  children: ReactNode;
};

/** Asks for a title and nothing else. Its `id` is for what it makes, so that sending it twice makes one. */
export function TitleForm({ action, hidden, label, title, children }: Props): ReactNode {
  return (
    <Form
      action={action}
      hidden={{ ...hidden, id: randomUUID() }}
      className="grid items-start gap-3 sm:grid-cols-[1fr_auto] [&>[role=status],&>[data-form-error]]:col-span-full"
    >
      <Field name="title" label={label} defaultValue={title} autoComplete="off" required />
      <SubmitButton kind="secondary" className="sm:mt-6.5">
        {children}
      </SubmitButton>
    </Form>
  );
}
