import { expect } from "vitest";
import { db } from "@/lib/db/client";
import { reconcile } from "@/lib/repair/reconcile";
import { recoverEvents } from "@/lib/repair/recover-events";
import { checkAccess, checkCourses } from "./checks/access";
import { checkBooks } from "./checks/books";
import { checkCharges } from "./checks/charges";
import { checkMail } from "./checks/mail";
import { checkMrr } from "./checks/mrr";
import { readAccount } from "./model/read-account";
import { takeStep } from "./take-step";
import { settle } from "./world/settle";
import { LEARNERS } from "./world/shop";

const CHECKS = [checkCharges, checkBooks, checkAccess, checkCourses, checkMail, checkMrr];

const REPAIRS = {
  recoverEvents,
  reconcile: async () => expect((await reconcile()).error, "The reconciliation ends").toBeNull(),
};

/** What a learner did and was told, where Stripe does not record it. */
const newLedger = () => ({
  tabs: [],
  disputes: [],
  purchases: new Set(),
  refunds: new Set(),
  gifts: new Set(),
  unlocks: new Set(),
  madeInDashboard: new Set(),
  complimentary: null,
});

async function check(world, ledgers, names) {
  const { sandbox, courier, shop } = world;
  expect(courier.refused, "Every webhook is answered with 200").toEqual([]);
  expect(await db().stripeEvent.findMany({ where: { status: "failed" } }), "No event is given up").toEqual([]);
  const account = await readAccount(sandbox);
  for (const name of names) {
    const learner = shop.learners[name];
    const stripe = account.of(learner.stripeCustomerId);
    for (const one of CHECKS) await one({ sandbox, courier, shop, learner, ledger: ledgers[name], stripe, account });
  }
}

/** Plays a history on a fresh site, lets it settle and checks it. Returns what happened, with the `error` if it failed. */
export async function play(world, { afterRetries, first, rest, repair }) {
  const { sandbox, courier } = world;
  await world.reset();
  await sandbox.configure({ afterRetries });
  const ledgers = Object.fromEntries(LEARNERS.map((name) => [name, newLedger()]));
  const steps = [first, ...rest];
  const result = { told: [], repair: null, error: null };
  try {
    for (const [place, step] of steps.entries()) await takeStep(world, ledgers, step, place, result.told);

    await sandbox.delivered();
    courier.deal(["on time"]);
    await courier.catchUp(0, () => settle(world));
    await settle(world);
    if (courier.dropped > 0) {
      result.repair = repair;
      await REPAIRS[repair]();
      await settle(world);
    }
    world.settled = true;
    await check(world, ledgers, new Set(steps.map(({ learner }) => learner)));
    return result;
  } catch (error) {
    return { ...result, error };
  }
}
