import { loadStanding } from "@/lib/access/load-standing";
import { isBursarError } from "@/lib/bursar-error";
import { dispatchEvents } from "@/lib/webhooks/dispatch-events";
import { ACTIONS } from "./actions/actions";
import { settle } from "./world/settle";

/** Sends a form, and the same form again for as long as the page says to try again. Faults end, so this does. */
async function press(send, tries = 8) {
  try {
    return await send();
  } catch (error) {
    if (tries === 1 || !["stripe_unavailable", "busy"].includes(error.code)) throw error;
    return press(send, tries - 1);
  }
}

/** A refusal is an outcome like any other. Any other error is a crash, and fails the history. */
function asRefusal({ atStripe }) {
  return (error) => {
    const refused = atStripe ? error.type === "StripeInvalidRequestError" : isBursarError(error);
    if (!refused || ["stripe_unavailable", "busy"].includes(error.code)) throw error;
    return `refused: ${error.code ?? "by Stripe"}`;
  };
}

async function choose(turn) {
  if (typeof turn.pick === "string") return turn.pick;
  const lots = [];
  for (const [name, { weight, offered }] of Object.entries(ACTIONS))
    if (!offered || (await offered(turn))) lots.push(...Array(weight).fill(name));
  return lots[Math.floor((turn.pick / 10_000) * lots.length)];
}

async function openTab(scene, choice) {
  const turn = { ...scene, ...choice, price: scene.shop.prices[choice.price] };
  const name = await choose(turn);
  const action = ACTIONS[name];
  const click = await Promise.try(action.open, turn).catch((error) => async () => asRefusal(action)(error));
  const inWords = (outcome) => (typeof outcome === "string" ? outcome : "done");
  return { ...action, name, choice, click: () => click().then(inWords, asRefusal(action)) };
}

function faultOn({ writesTo }, { kind, aim, times }) {
  return { kind, times, method: aim === "any read" ? "GET" : "POST", path: aim === "its write" ? writesTo : undefined };
}

/** Plays one step, and adds what each of its clicks did to `told`. */
export async function takeStep(world, ledgers, step, place, told) {
  const { sandbox, courier, shop } = world;
  const learner = shop.learners[step.learner];
  const { subscription: shown } = await loadStanding(learner);
  const subscription = ["canceled", "incomplete_expired"].includes(shown?.status) ? null : shown;
  const scene = { sandbox, shop, learner, subscription, ledger: ledgers[step.learner], place, press };

  courier.deal(step.fates);
  const first = await openTab(scene, step.action);
  const tabs = [first];
  if (step.meanwhile === "double click") tabs.push(...(first.atStripe ? [] : [first]));
  else if (step.meanwhile) tabs.push(await openTab(scene, step.meanwhile));

  // The Dashboard shares the sandbox's API, and its own calls are not the ones under test.
  const strike = () => step.fault && sandbox.fail(faultOn(first, step.fault));
  const atStripe = tabs.some((tab) => tab.atStripe);
  if (!atStripe) await strike();
  const entries = tabs.map(({ name, choice }) => ({ place, name, choice, step }));
  told.push(...entries);
  const clicks = await Promise.allSettled(tabs.map(async (tab, index) => (entries[index].outcome = await tab.click())));
  for (const { status, reason } of clicks) if (status === "rejected") throw reason;
  if (atStripe) await strike();

  await sandbox.delivered();
  if (step.catchUp !== null) await courier.catchUp(step.catchUp, dispatchEvents);
  await (step.hurry ? dispatchEvents() : settle(world));
  if (step.fault) await sandbox.recover();
}
