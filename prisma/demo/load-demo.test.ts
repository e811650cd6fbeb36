import { expect, test } from "vitest";
import { findAccount } from "@/lib/accounts/find-account";
import { db } from "@/lib/db/client";
import { loadDashboard } from "@/lib/metrics/load-dashboard";
import { now } from "@/lib/now";
import { freshSite, sandbox } from "@/test/site";
import { expectAccountToMatch } from "@/test/stripe-account";
import { loadDemo } from "./load-demo";

freshSite({ withWorker: false });

test(
  "the demo's year reconciles with the sandbox and shows every kind of movement, also after a load that broke off",
  { timeout: 120_000 },
  async () => {
    await sandbox.fail({ kind: "down", method: "POST", path: "/v1/refunds" });
    await expect(loadDemo({ history: true })).rejects.toThrow();
    await sandbox.recover();
    await loadDemo({ history: true });

    expect(Math.abs((await now()) - Date.now())).toBeLessThan(1000);
    expect(await expectAccountToMatch()).toBeGreaterThan(100);
    const { recurring, money, trialConversion } = await loadDashboard(await findAccount("admin@example.com"), {});
    const figures = {
      ...recurring.movement,
      trialConversion,
      ending: recurring.ending.mrr,
      refunds: money.revenue.refunds,
      atRisk: money.atRisk.count,
      recovered: money.recovered.count,
    };
    expect(Object.keys(figures).filter((name) => !figures[name])).toEqual([]);
    expect(recurring.periods.filter(({ mrr }) => mrr > 0)).toHaveLength(12);
    expect([recurring.periods.at(-1).mrr, await db().mail.count({ where: { skipped: false } })]).toEqual([
      recurring.mrr,
      0,
    ]);
  },
);
