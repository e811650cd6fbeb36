/** All that the sandbox holds, through Stripe's API, each list oldest first. `now` is in seconds, like its dates. */
export async function readAccount({ dashboard, url }) {
  const all = async (resource, more = {}) =>
    (await Array.fromAsync(dashboard[resource].list({ limit: 100, ...more }))).reverse();
  const [subscriptions, invoices, intents, refunds, disputes, { now }] = await Promise.all([
    all("subscriptions", { status: "all", expand: ["data.schedule"] }),
    all("invoices", { expand: ["data.payments"] }),
    all("paymentIntents"),
    all("refunds"),
    all("disputes"),
    fetch(`${url}/_sandbox/clock`).then((response) => response.json()),
  ]);

  const payments = intents.map((intent) => {
    const own = ({ payment_intent }) => payment_intent === intent.id;
    const standing = refunds.filter((refund) => own(refund) && !["failed", "canceled"].includes(refund.status));
    return {
      ...intent,
      invoice: invoices.find((invoice) => invoice.payments.data.some(({ payment }) => own(payment))),
      refunds: refunds.filter(own),
      disputes: disputes.filter(own),
      refunded: standing.reduce((sum, { amount }) => sum + amount, 0),
      disputed: disputes.some((dispute) => own(dispute) && dispute.status !== "won"),
    };
  });

  const billed = subscriptions.map((subscription) => ({
    ...subscription,
    item: subscription.items.data[0],
    invoices: invoices
      .filter(({ parent }) => parent.subscription_details.subscription === subscription.id)
      .map((invoice) => ({ ...invoice, payment: payments.find((payment) => payment.invoice === invoice) })),
  }));

  return {
    now,
    payments,
    of(id) {
      const own = ({ customer }) => customer === id;
      return { subscriptions: billed.filter(own), payments: payments.filter(own) };
    },
  };
}
