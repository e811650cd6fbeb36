import { oneOf, savedCard } from "./paying";

async function undisputedPayments({ sandbox, learner }) {
  const { data } = await sandbox.dashboard.charges.list({ customer: learner.stripeCustomerId, limit: 100 });
  return data.filter(({ status, refunded, disputed }) => status === "succeeded" && !refunded && !disputed);
}

const hasPaid = async (turn) => (await undisputedPayments(turn)).length > 0;
const subscribed = ({ subscription }) => subscription;

const update =
  ({ sandbox, subscription }, params) =>
  () =>
    sandbox.dashboard.subscriptions.update(subscription.stripeId, params);

const ACTIONS = {
  "is cancelled in the Dashboard": {
    weight: 3,
    offered: subscribed,
    open: (turn) =>
      oneOf(
        [
          () => turn.sandbox.dashboard.subscriptions.cancel(turn.subscription.stripeId),
          update(turn, { cancel_at_period_end: true }),
          update(turn, { cancel_at: "min_period_end" }),
        ],
        turn.option,
      ),
  },
  "has collection paused in the Dashboard": {
    weight: 2,
    offered: subscribed,
    open: (turn) =>
      update(turn, {
        pause_collection: { behavior: oneOf(["void", "keep_as_draft", "mark_uncollectible"], turn.option) },
      }),
  },
  "has collection resumed in the Dashboard": {
    weight: 5,
    offered: ({ subscription }) => subscription?.paused && subscription.status !== "paused",
    open: (turn) => update(turn, { pause_collection: "" }),
  },
  "gets a second subscription in the Dashboard": {
    weight: 4,
    offered: subscribed,
    async open(turn) {
      const { sandbox, learner, price, ledger } = turn;
      const params = {
        customer: learner.stripeCustomerId,
        items: [{ price: price.stripeId }],
        default_payment_method: await savedCard(turn),
      };
      return async () => void ledger.madeInDashboard.add((await sandbox.dashboard.subscriptions.create(params)).id);
    },
  },
  "is refunded in the Dashboard": {
    weight: 2,
    offered: hasPaid,
    async open(turn) {
      const { sandbox, option, ledger } = turn;
      const { payment_intent } = oneOf(await undisputedPayments(turn), Math.floor(option / 2));
      const params = { payment_intent, amount: option % 2 ? undefined : 101 };
      return async () => void ledger.refunds.add((await sandbox.dashboard.refunds.create(params)).id);
    },
  },
  "disputes a payment": {
    weight: 5,
    offered: hasPaid,
    async open(turn) {
      const { sandbox, option, ledger } = turn;
      const { payment_intent } = oneOf(await undisputedPayments(turn), Math.floor(option / 4));
      return async () => {
        const dispute = await sandbox.dispute(payment_intent).catch((error) => {
          if (!/already has a dispute|refunded/.test(error.message)) throw error;
        });
        if (!dispute) return "the bank took no dispute";
        ledger.disputes.push(dispute.id);
      };
    },
  },
  "has a dispute decided": {
    weight: 16,
    offered: ({ ledger }) => ledger.disputes.length > 0,
    open({ sandbox, option, ledger }) {
      const [id, verdict] = [ledger.disputes.shift(), option % 3 ? "winning" : "losing"];
      return async () => {
        await sandbox.dashboard.disputes.update(id, { evidence: { uncategorized_text: `${verdict}_evidence` } });
        return (await sandbox.dashboard.disputes.retrieve(id)).status;
      };
    },
  },
};

export const DASHBOARD = Object.fromEntries(
  Object.entries(ACTIONS).map(([name, action]) => [name, { ...action, atStripe: true }]),
);
