import { ADMIN } from "./admin";
import { CLOCK } from "./clock";
import { DASHBOARD } from "./dashboard";
import { LEARNER_ORDERS } from "./learner-orders";
import { LEARNER_PLANS } from "./learner-plans";

/**
 * All that can happen to a learner, by name.
 *
 * - `offered` says whether there is a button for it, going by what the site shows, which may be stale.
 * - `open` loads the page and returns the click, so that a double click sends one form twice.
 * - `writesTo` is the path of the Stripe call that matters, for a fault to aim at.
 * - `atStripe` marks what does not go through the site.
 */
export const ACTIONS = { ...LEARNER_PLANS, ...LEARNER_ORDERS, ...ADMIN, ...DASHBOARD, ...CLOCK };
