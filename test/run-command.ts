import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { NO_SETTINGS } from "./environment";
import { sandbox } from "./site";

/** Runs `bursar` on the test's database and sandbox, in a process group of its own. */
export function runCommand(args, settings = {}) {
  const { DATABASE_URL, STRIPE_RATE_LIMIT } = process.env;
  const env = {
    ...process.env,
    ...NO_SETTINGS,
    DATABASE_URL,
    STRIPE_RATE_LIMIT,
    SANDBOX_PORT: new URL(sandbox.url).port,
    ...settings,
  };
  const child = spawn(process.execPath, ["cli/bursar.mjs", ...args], { env, detached: true });
  const finished = Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]);
  return { pid: child.pid, finished: finished.then(([[status], stdout, stderr]) => ({ status, stdout, stderr })) };
}
