// The rules of docs/selling.md for orders, gifts and credits, worked out from Stripe's payments.

export const isPaid = ({ status, amount, refunded, disputed }) =>
  status === "succeeded" && refunded < amount && !disputed;

/** The payments for a product that are not gifts. */
export function boughtForSelf(payments, { productId }) {
  return payments.filter(({ metadata }) => metadata.bursar_product === productId && !metadata.bursar_gift);
}

/** `allPayments` are everyone's, because a gift follows its giver's payment. */
export function expectedCourses({ shop, credits, payments, allPayments, ledger }) {
  const gifts = allPayments.filter(({ id }) => ledger.gifts.has(id));
  const owned = [...boughtForSelf(payments, shop.course), ...gifts].some(isPaid);
  const bought = boughtForSelf(payments, shop.pack).filter(isPaid).length * credits.inPack;
  const covered = [...ledger.unlocks].slice(0, Math.floor(bought / credits.forCourse));
  return {
    open: [...(owned ? [shop.course] : []), ...shop.creditCourses.filter(({ id }) => covered.includes(id))].map(
      ({ title }) => title,
    ),
    balance: bought - ledger.unlocks.size * credits.forCourse,
  };
}
