import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { freePort } from "../cli/services/ports";
import { onClose, until } from "./site";

const NEXT = path.join(import.meta.dirname, "../node_modules/next/dist/bin/next");
const cwd = path.join(import.meta.dirname, "baseline");
const env = { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" };

export function buildBaseline() {
  execFileSync(process.execPath, [NEXT, "build"], { cwd, env, stdio: ["ignore", "ignore", "inherit"] });
}

/** A bare Next app with an empty route, a static page and the peer, on the site's database. Returns its address. */
export async function startBaseline({ settings }) {
  const port = await freePort();
  const args = [NEXT, "start", "--hostname", "127.0.0.1", "--port", `${port}`];
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...env, ...settings },
    stdio: ["ignore", "ignore", "inherit"],
  });
  onClose(() => child.kill("SIGKILL") && once(child, "exit"));
  const url = `http://127.0.0.1:${port}`;
  await until("the baseline to start", () => fetch(`${url}/static`).catch(() => false));
  return url;
}
