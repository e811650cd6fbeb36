"use client";

import { unstable_rethrow, useRouter } from "next/navigation";
import {
  createContext,
  startTransition,
  useActionState,
  useEffect,
  useRef,
  type ReactNode,
  type SubmitEvent,
} from "react";
import { Notice } from "../notice";
import type { FormAction, FormState } from "./form-state";
import { HiddenFields } from "./hidden-fields";

export const FormContext = createContext<FormState>({});

type Props = {
  action: FormAction;
  className?: string;
  hidden?: Record<string, string | undefined>;
  children: ReactNode;
};

const NO_ANSWER = "No answer came, so this may or may not have gone through. It is safe to send it again.";

/** An action that fails would replace the page with the error page, and take what was typed with it. */
function surviving(action: FormAction): FormAction {
  return (state, data) =>
    action(state, data).catch((error: unknown) => {
      unstable_rethrow(error);
      return { error: NO_ANSWER };
    });
}

export function Form({ action, className = "grid gap-4", hidden = {}, children }: Props): ReactNode {
  // The first serves a form that is sent before its script has loaded, for which the action has to be passed as it is.
  const [served, sendPlainly] = useActionState(action, {});
  const [state, dispatch, pending] = useActionState(surviving(action), served);
  const router = useRouter();
  const form = useRef<HTMLFormElement>(null);
  // The fault can lie in something that the form only carries, such as a promotion code.
  const error = state.error ?? Object.keys(hidden).flatMap((name) => state.fields?.[name] ?? [])[0];

  useEffect(() => {
    if (state.stale) router.refresh();
    if (state.notice) form.current?.reset();
    form.current?.querySelector<HTMLElement>("[aria-invalid=true], [data-form-error]")?.focus();
  }, [state, router]);

  // Left to itself, React would empty the form after every action, a failed one too.
  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    if (!pending) startTransition(() => dispatch(data));
  }

  return (
    <form ref={form} action={sendPlainly} onSubmit={submit} noValidate className={className}>
      {error && (
        <div data-form-error tabIndex={-1} className="rounded-xl outline-none">
          <Notice tone="bad">{error}</Notice>
        </div>
      )}
      {state.notice && <Notice tone="good">{state.notice}</Notice>}
      <HiddenFields values={hidden} />
      <FormContext value={state}>{children}</FormContext>
    </form>
  );
}
