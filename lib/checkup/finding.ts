import { setTimeout as sleep } from "node:timers/promises";
import { withoutSecrets } from "../monitoring/without-secrets";

/** A fault keeps the site from doing its job. A warning is worth a look before real money moves. */
export type Verdict = { status: "ok"; text: string } | { status: "warning" | "fault"; text: string; fix: string };

export type Finding = Verdict & { name: string };

/** `ifBroken` is the fix for a check that throws or hangs. */
export type Check = { name: string; ifBroken: string; run: () => Promise<Verdict> };

export const ok = (text: string): Verdict => ({ status: "ok", text });
export const warning = (text: string, fix: string): Verdict => ({ status: "warning", text, fix });
export const fault = (text: string, fix: string): Verdict => ({ status: "fault", text, fix });

const PATIENCE_SECONDS = 10;

export async function runCheck({ name, ifBroken, run }: Check): Promise<Finding> {
  const tooSlow = fault(`No answer came within ${PATIENCE_SECONDS} seconds.`, ifBroken);
  const verdict = await Promise.race([
    run().catch((error: NodeJS.ErrnoException) => fault(withoutSecrets(error.message || String(error.code)), ifBroken)),
    sleep(PATIENCE_SECONDS * 1000, tooSlow, { ref: false }),
  ]);
  return { name, ...verdict };
}
