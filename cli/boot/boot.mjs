import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import path from "node:path";
import { install, NODE, ROOT } from "./install.mjs";

const NODE_MAJOR = 24;

/**
 * Installs what is missing, then runs a TypeScript module on the project's own Node.
 * @param {URL} entry
 * @param {{ devTools?: boolean }} [needs]
 * @returns {Promise<void>}
 */
export async function boot(entry, { devTools = false } = {}) {
  Object.assign(process.env, {
    BURSAR_ROOT: ROOT,
    NEXT_TELEMETRY_DISABLED: "1",
    TSX_TSCONFIG_PATH: path.join(ROOT, "tsconfig.json"),
  });
  stopWithNpm();
  try {
    await install({ devTools });
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  }
  if (Number.parseInt(process.versions.node) < NODE_MAJOR) return runOnOwnNode();
  await import("./typescript.mjs");
  await import(entry.href);
}

/**
 * npm cannot pass on a SIGKILL, which would leave the site running with nobody to stop it.
 * @returns {void}
 */
function stopWithNpm() {
  if (!process.env.npm_lifecycle_event) return;
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, "SIGTERM");
  }, 250).unref();
}

/** @returns {Promise<void>} */
async function runOnOwnNode() {
  const child = spawn(NODE, process.argv.slice(1), { stdio: "inherit" });
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"]))
    process.on(signal, () => child.kill(signal));
  const [code, signal] = /** @type {[number | null, NodeJS.Signals]} */ (await once(child, "exit"));
  process.exit(code ?? 128 + constants.signals[signal]);
}
