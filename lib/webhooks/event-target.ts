import { z } from "zod";
import type { Hint } from "../billing/sync/read-stripe";
import { isIdentifier } from "../typed-text";
import { EVENT_TYPES } from "./event-types";

/**
 * What an event says to look at. Events with one subject are handled together. `about` is the object that decides
 * whether the event was this site's.
 */
export type Target = {
  subject: `${"customer" | "product" | "coupon" | "payment"}:${string}`;
  about: string;
  hint?: Hint;
};

const id = z.custom<string>(isIdentifier);
const reference = z
  .union([id, z.object({ id }).transform((object) => object.id)])
  .optional()
  .catch(undefined);

const nested = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>> | undefined> =>
  z.object(shape).optional().catch(undefined);

// These ids have the same place in every API version, except a promotion code's coupon, which has had two.
const payloadSchema = z.object({
  type: z.string(),
  data: z.object({
    object: z.object({
      object: id.or(z.literal("checkout.session")),
      id,
      customer: reference,
      product: reference,
      subscription: reference,
      payment_intent: reference,
      coupon: reference,
      promotion: nested({ coupon: reference }),
    }),
    // A card that was detached no longer names its customer.
    previous_attributes: nested({ customer: reference }),
  }),
});

/** All of an event that is stored. */
export function keepIds(event: unknown): object {
  return payloadSchema.safeParse(event).data ?? {};
}

const HANDLED_TYPES = new Set<string>(EVENT_TYPES);

function forCustomer(customer: string | undefined, object: Hint["object"], about: string | undefined): Target | null {
  return customer && about ? { subject: `customer:${customer}`, about, hint: { object, id: about } } : null;
}

function forPayment(object: Hint["object"], about: string | undefined): Target | null {
  return about ? { subject: `payment:${about}`, about, hint: { object, id: about } } : null;
}

export function targetOf(payload: unknown): Target | null {
  const { data: event } = payloadSchema.safeParse(payload);
  if (!event || !HANDLED_TYPES.has(event.type)) return null;
  const { object, id, customer, product, subscription, payment_intent: payment } = event.data.object;
  switch (object) {
    case "product":
      return { subject: `product:${id}`, about: id };
    case "price":
      return product ? { subject: `product:${product}`, about: product } : null;
    case "coupon":
    case "promotion_code": {
      const { coupon, promotion } = event.data.object;
      const about = object === "coupon" ? id : (promotion?.coupon ?? coupon);
      return about ? { subject: `coupon:${about}`, about } : null;
    }
    case "customer":
      return forCustomer(id, "customer", id);
    case "tax_id":
    case "discount":
    case "subscription_schedule":
      return forCustomer(customer, "customer", customer);
    case "invoiceitem":
      return forCustomer(customer, "next bill", customer);
    case "payment_method": {
      const owner = customer ?? event.data.previous_attributes?.customer;
      return forCustomer(owner, "cards", owner);
    }
    case "checkout.session":
      return forCustomer(customer, "subscription", subscription) ?? forCustomer(customer, "payment", payment);
    case "subscription":
    case "invoice":
      return forCustomer(customer, object, id);
    case "payment_intent":
      return forCustomer(customer, "attempt", id);
    case "charge":
      return forCustomer(customer, event.type === "charge.succeeded" ? "attempt" : "payment", payment);
    case "refund":
      // In older versions a refund does not name its customer.
      return forCustomer(customer, "payment", payment) ?? forPayment("payment", payment);
    case "dispute":
      return forPayment("dispute", payment);
    default:
      return null;
  }
}
