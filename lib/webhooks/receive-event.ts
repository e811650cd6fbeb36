import Stripe from "stripe";
import { z } from "zod";
import { BursarError } from "../bursar-error";
import { settings } from "../config/settings";
import { db } from "../db/client";
import { log } from "../log";
import { count } from "../monitoring/counters";
import { isIdentifier } from "../typed-text";
import { keepIds, targetOf } from "./event-target";
import { storeEvent } from "./store-event";

const TOLERANCE_SECONDS = 300;

const envelope = z.object({
  data: z.unknown().optional(),
  id: z.custom<string>(isIdentifier),
  type: z.string().regex(/^[\w.[\]-]{1,255}$/),
});

function verify(body: Buffer, signature: string | null): z.output<typeof envelope> {
  // Not `constructEvent`, which throws on a well-signed thin event. That one should get a 200 and be ignored.
  const verifier = Stripe.webhooks.signature;
  if (!verifier) throw new Error("The Stripe SDK has no signature verifier.");
  const signedWith = (secret: string): boolean => {
    try {
      return verifier.verifyHeader(body, signature ?? "", secret, TOLERANCE_SECONDS);
    } catch {
      return false;
    }
  };
  if (!settings().stripeWebhookSecrets.some(signedWith)) {
    count("webhook_faults", "bad_signature");
    throw new BursarError("invalid_input", "The Stripe-Signature header is missing, wrong or too old.");
  }
  try {
    return envelope.parse(JSON.parse(body.toString()));
  } catch (cause) {
    throw new BursarError("invalid_input", "The body is not a Stripe event with an id and a type.", { cause });
  }
}

/** Checks an event's signature and stores it, once. The worker does the rest. */
export async function receiveEvent(body: Buffer, signature: string | null): Promise<void> {
  const { id, type, data } = verify(body, signature);
  const payload = keepIds({ type, data });
  await storeEvent({ id, type, payload, subject: targetOf(payload)?.subject ?? null });
  log.info({ eventIds: [id], type }, "A Stripe event was stored");
}

export function countPendingEvents(): Promise<number> {
  return db().stripeEvent.count({ where: { status: "pending" } });
}
