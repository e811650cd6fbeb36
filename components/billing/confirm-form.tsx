"use client";

import type { ReactNode } from "react";
import type { Confirmation } from "@/lib/billing/confirm-payment";
import { Form } from "../form/form";
import type { FormState } from "../form/form-state";
import { SubmitButton } from "../form/submit-button";
import { openStripe, STRIPE_JS_FAILED, type StripeSource } from "./load-stripe";

type Props = {
  source: StripeSource;
  label: string;
  start: () => Promise<Confirmation | FormState>;
  finish: () => Promise<FormState>;
  /** For a payment that a failed check ends. */
  fail?: () => Promise<FormState>;
};

/** Takes a payment through the bank's 3-D Secure check. */
export function ConfirmForm({ source, label, start, finish, fail }: Props): ReactNode {
  async function confirm(): Promise<FormState> {
    const stripe = await openStripe(source).catch(() => null);
    if (!stripe) return { error: STRIPE_JS_FAILED };
    const started = await start();
    if (!("clientSecret" in started)) return started;
    // A failed try takes the card off the payment, so it is named each time.
    const { error } = await stripe.confirmCardPayment(
      started.clientSecret,
      started.cardId ? { payment_method: started.cardId } : undefined,
    );
    if (!error) return finish();
    await fail?.();
    return { error: error.message ?? "Your bank did not confirm the payment." };
  }
  return (
    <Form action={confirm}>
      <SubmitButton>{label}</SubmitButton>
    </Form>
  );
}
