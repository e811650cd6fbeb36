import type { ReactNode } from "react";
import { ConfirmForm } from "@/components/billing/confirm-form";
import { button } from "@/components/button";
import { ActionButton } from "@/components/form/action-button";
import { KeepChecking } from "@/components/keep-checking";
import { Link } from "@/components/link";
import { formatMoney } from "@/lib/money/format-money";
import type { OwnOrder } from "@/lib/orders/list-orders";
import { isOnSale } from "@/lib/products/list-products";
import { countOf } from "@/lib/typed-text";
import { stripeSource } from "../../outcome";
import { abandonOrderAction, refreshOrderAction, startOrderConfirmationAction } from "../actions";

type Outcome = { title: string; lead: string; next?: ReactNode };

function link(href: string, label: string): ReactNode {
  return (
    <Link href={href} className={button()}>
      {label}
    </Link>
  );
}

function paid({ name, gift, quantity, unitCredits, product: { course } }: OwnOrder): Outcome {
  const title = "Thank you";
  if (gift)
    return {
      title,
      lead: `Here ${quantity > 1 ? "are your codes" : "is your code"} for ${name}. We have mailed you a copy.`,
    };
  if (unitCredits)
    return {
      title,
      lead: `You got ${countOf(unitCredits * quantity, "credit")}.`,
      next: link("/courses", "Browse courses"),
    };
  return {
    title,
    lead: `${name} is yours for good.`,
    next: course && link(`/courses/${course.slug}`, "Go to the course"),
  };
}

function pending({ id, needsConfirmation, requestKey, name, productId }: OwnOrder, amount: string): Outcome {
  if (needsConfirmation && !requestKey) {
    const lead = "Checkout is waiting for a check by your bank, and nothing is charged without it.";
    return { title: "This payment is not finished", lead, next: link(`/buy/${productId}`, "Start again") };
  }
  if (!needsConfirmation) {
    const lead = `${name} is yours when your payment arrives. A bank takes a few days. We will mail you, so do not pay again.`;
    return { title: "Your payment is on its way", lead, next: <KeepChecking /> };
  }
  const start = startOrderConfirmationAction.bind(null, id);
  return {
    title: "Confirm your payment",
    lead: `Your bank wants to be sure that it is you who pays ${amount}. Nothing is charged until you confirm.`,
    next: (
      <>
        <ConfirmForm
          source={stripeSource()}
          label={`Confirm ${amount}`}
          start={start}
          finish={refreshOrderAction}
          fail={refreshOrderAction}
        />
        <ActionButton action={abandonOrderAction} hidden={{ orderId: id }}>
          Do not pay
        </ActionButton>
      </>
    ),
  };
}

function outcomeOf(order: OwnOrder, amount: string): Outcome {
  const { status, failureReason, product, quantity, gift } = order;
  switch (status) {
    case "paid":
      return paid(order);
    case "pending":
      return pending(order, amount);
    case "failed":
      return {
        title: "This order was not paid",
        lead: `${failureReason ?? ""} Nothing was charged for it.`,
        next:
          isOnSale(product) && link(`/buy/${product.id}?quantity=${quantity}${gift ? "&gift=on" : ""}`, "Try again"),
      };
    case "refunded":
      return {
        title: "This order was refunded",
        lead: `You get all of the ${amount} back, and what it bought is closed.`,
      };
    case "disputed":
      return {
        title: "This payment is disputed",
        lead: "Your bank has taken the money back, so what it bought is suspended.",
      };
  }
}

/** Where an order stands, and what the buyer can do next. */
export function OrderOutcome({ order, locale }: { order: OwnOrder; locale: string }): ReactNode {
  const { title, lead, next } = outcomeOf(order, formatMoney({ ...order, amount: order.total }, locale));
  return (
    <>
      <h1 className="text-4xl">{title}</h1>
      <p className="mt-2 text-lg text-muted">{lead}</p>
      <div className="mt-5 flex flex-wrap items-end gap-3 empty:hidden">{next}</div>
    </>
  );
}
