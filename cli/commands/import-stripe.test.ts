import { expect, test, vi } from "vitest";
import { db } from "@/lib/db/client";
import { runCommand } from "@/test/run-command";
import { freshSite, sandbox } from "@/test/site";
import { aStripeCustomer, aStripePrice, expectAccountToMatch } from "@/test/stripe-account";

freshSite({ withWorker: false });

const bursar = (...args) => runCommand(["import", "stripe", ...args]);

test(
  "an import of 1,000 customers that is killed halfway and run again equals the sandbox to the cent",
  { timeout: 400_000 },
  async () => {
    await sandbox.deliver("drop");
    const prices = [
      await aStripePrice("Basic", 999),
      await aStripePrice("Gold", 250_000, { currency: "jpy", recurring: { interval: "year" } }),
    ];
    const subscribers = [];
    for (let number = 0; number < 1000; number++) {
      const price = number % 4 === 0 ? prices[Number(number % 12 === 0)] : undefined;
      const { subscription } = await aStripeCustomer(`member${number}@example.com`, price);
      if (subscription) subscribers.push(subscription);
    }
    for (const { id } of subscribers.slice(0, 20)) await sandbox.dashboard.subscriptions.cancel(id);
    await sandbox.moveClock({ days: 32 });
    for (const { id } of (await sandbox.dashboard.paymentIntents.list({ limit: 25 })).data)
      await sandbox.dashboard.refunds.create({ payment_intent: id, amount: 333 });

    const first = bursar();
    const halfway = vi.waitFor(async () => expect(await db().user.count()).toBeGreaterThanOrEqual(500), {
      timeout: 200_000,
      interval: 250,
    });
    expect(await Promise.race([halfway.then(() => "halfway"), first.finished])).toBe("halfway");
    process.kill(-first.pid, "SIGKILL");
    expect((await first.finished).stderr).toMatch(/\d+ of 1,000 customers done/);
    expect(await db().user.count()).toBeLessThan(900);

    const { status, stdout } = await bursar("--json").finished;
    expect([status, JSON.parse(stdout)]).toMatchObject([
      0,
      { created: 1000, matched: 0, subscriptions: 250, conflicts: [] },
    ]);
    expect(await expectAccountToMatch()).toBeGreaterThan(400);
    expect([await db().user.count(), await db().mail.count({ where: { skipped: false } })]).toEqual([1000, 0]);

    expect(await bursar("--product", "Silver").finished).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/“Silver” is no product.*Basic/s),
    });
  },
);
