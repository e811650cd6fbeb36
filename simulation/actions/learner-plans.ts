import { cancelSubscription } from "@/lib/billing/cancel-subscription";
import { changePlan, undoScheduledChange } from "@/lib/billing/change-plan";
import { endPause, quoteEndOfPause } from "@/lib/billing/end-pause";
import { pauseSubscription } from "@/lib/billing/pause-subscription";
import { quotePlanChange } from "@/lib/billing/quote-plan-change";
import { resumeSubscription } from "@/lib/billing/resume-subscription";
import { startCheckout } from "@/lib/billing/start-checkout";
import { quoteSubscription, subscribeWithCard } from "@/lib/billing/subscribe-with-card";
import { attachCard } from "@/lib/cards/add-card";
import { setDefaultCard } from "@/lib/cards/set-default-card";
import { payCheckout, savedCard, WALLET } from "./paying";

const maySubscribe = ({ subscription }) => !subscription || subscription.status === "unpaid";
const renews = ({ subscription }) => subscription && !subscription.endsAt && !subscription.paused;

export const LEARNER_PLANS = {
  "subscribes in Checkout": {
    weight: 6,
    offered: maySubscribe,
    writesTo: "/v1/checkout",
    open: (turn) => async () => payCheckout(turn, await turn.press(() => startCheckout(turn.learner, turn.price.id))),
  },
  "leaves a plan's Checkout open": {
    weight: 1,
    offered: maySubscribe,
    writesTo: "/v1/checkout",
    open:
      ({ learner, price, ledger, press }) =>
      async () =>
        void ledger.tabs.push(await press(() => startCheckout(learner, price.id))),
  },
  "subscribes with a saved card": {
    weight: 6,
    offered: maySubscribe,
    writesTo: "/v1/subscriptions",
    async open(turn) {
      const { learner, price, press } = turn;
      const card = await savedCard(turn);
      const { figures } = await press(() => quoteSubscription(learner, price.id));
      return () => press(() => subscribeWithCard(learner, { price: price.id, card, figures }));
    },
  },
  "changes plan": {
    weight: 14,
    offered: (turn) => renews(turn) && turn.subscription.stripePriceId !== turn.price.stripeId,
    writesTo: "/v1/subscription",
    async open({ learner, price, press }) {
      const { quotedAt, figures } = await press(() => quotePlanChange(learner, price.id));
      return () => press(() => changePlan(learner, { price: price.id, quotedAt, figures }));
    },
  },
  "undoes a downgrade": {
    weight: 8,
    offered: ({ subscription }) => subscription?.scheduledPriceId,
    writesTo: "/v1/subscription",
    open:
      ({ learner, press }) =>
      () =>
        press(() => undoScheduledChange(learner)),
  },
  cancels: {
    weight: 4,
    offered: ({ subscription }) => subscription && !subscription.endsAt,
    writesTo: "/v1/subscription",
    open:
      ({ learner, press }) =>
      () =>
        press(() => cancelSubscription(learner)),
  },
  resumes: {
    weight: 10,
    offered: ({ subscription }) => subscription?.endsAt || subscription?.pausesAt,
    writesTo: "/v1/subscription",
    open:
      ({ learner, press }) =>
      () =>
        press(() => resumeSubscription(learner)),
  },
  pauses: {
    weight: 6,
    offered: (turn) => renews(turn) && turn.subscription.status === "active",
    writesTo: "/v1/subscription",
    open:
      ({ learner, option, press }) =>
      () =>
        press(() => pauseSubscription(learner, { months: `${1 + (option % 3)}` })),
  },
  "ends a pause": {
    weight: 30,
    offered: ({ subscription }) => subscription?.status === "paused",
    writesTo: "/v1/subscription",
    async open({ learner, press }) {
      const { figures } = await press(() => quoteEndOfPause(learner));
      return () => press(() => endPause(learner, figures));
    },
  },
  "adds a card": {
    weight: 2,
    offered: ({ subscription }) => subscription,
    open:
      ({ learner, card, press }) =>
      () =>
        press(() => attachCard(learner, WALLET[card].token, "127.0.0.1")),
  },
  "switches to a failing card": {
    weight: 6,
    offered: renews,
    async open(turn) {
      const card = await savedCard({ ...turn, card: "failing" });
      return () => turn.press(() => setDefaultCard(turn.learner, card));
    },
  },
  "pays what is overdue": {
    weight: 30,
    offered: ({ subscription }) => ["past_due", "unpaid"].includes(subscription?.status),
    writesTo: "/v1/invoices",
    open:
      ({ learner, press }) =>
      () =>
        press(() => attachCard(learner, WALLET.good.token, "127.0.0.1")),
  },
};
