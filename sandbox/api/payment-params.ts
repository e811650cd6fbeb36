import { z } from "zod";
import { METHOD_TYPES } from "../billing/payments/method-types";
import { email, list, metadata, only, text } from "./params";

// Parameters that products, PaymentIntents and Checkout share.

const descriptorSuffix = text(22)
  .refine((value) => /[a-z]/i.test(value), "The statement descriptor must contain at least one letter.")
  .refine(
    (value) => /^[ -~]*$/.test(value) && !/[<>\\'"*]/.test(value),
    `The statement descriptor must be in Latin characters, without < > \\ ' " or *.`,
  );

export const descriptor = descriptorSuffix.refine(
  (value) => value.length >= 5,
  "The statement descriptor must be at least 5 characters.",
);

export const allowedTypes = list(only(...METHOD_TYPES));

export const paymentFields = {
  description: text(1000),
  metadata,
  receipt_email: email,
  setup_future_usage: z.enum(["off_session", "on_session"]),
  statement_descriptor_suffix: descriptorSuffix,
};
