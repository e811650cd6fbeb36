import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { takeLock } from "./process-lock.mjs";

export const ROOT = path.resolve(fileURLToPath(import.meta.url), "../../..");
/** A checkout itself, or the folder that the package was installed into. */
export const HOME = path.basename(ROOT) === ".bursar" ? path.dirname(ROOT) : ROOT;

/**
 * A file of an installed package, wherever npm has put that.
 * @param {string} file
 * @returns {string}
 */
export function packageFile(file) {
  const nested = path.join(ROOT, "node_modules", file);
  return existsSync(nested) ? nested : path.join(HOME, "node_modules", file);
}

export const NODE = packageFile("node/bin/node");

const SCHEMA = path.join(ROOT, "prisma/schema.prisma");
const GENERATED_FROM = path.join(ROOT, "lib/db/generated/.schema");

/** @typedef {Record<string, { version?: string, optional?: boolean, dev?: boolean, devOptional?: boolean }>} Packages */

/**
 * @param {string} file
 * @returns {string | null}
 */
export function readIfThere(file) {
  return existsSync(file) ? readFileSync(file, "utf8") : null;
}

/**
 * @param {string} lockFile
 * @returns {Packages}
 */
function packagesIn(lockFile) {
  return JSON.parse(readIfThere(path.join(ROOT, lockFile)) ?? "{}").packages ?? {};
}

/**
 * Goes by npm's own record of what it installed, so an install by hand counts too.
 * @param {boolean} devTools
 * @returns {boolean}
 */
function isInstalled(devTools) {
  const have = packagesIn("node_modules/.package-lock.json");
  const needed = Object.entries(packagesIn("package-lock.json")).filter(
    ([name, { optional, dev, devOptional }]) => name && !optional && (devTools || !(dev || devOptional)),
  );
  return existsSync(NODE) && needed.every(([name, { version }]) => have[name]?.version === version);
}

/** @returns {boolean} */
function isGenerated() {
  return readIfThere(GENERATED_FROM) === readIfThere(SCHEMA);
}

/**
 * Runs a step of the set-up. Its output goes to stderr, which leaves stdout to the command's own result. With `quiet`, it
 * is shown only if the step fails.
 * @param {string} command
 * @param {string[]} args
 * @param {{ env?: Record<string, string>, quiet?: boolean }} [options]
 * @returns {Promise<void>}
 */
export async function runStep(command, args, { env = {}, quiet = false } = {}) {
  const to = quiet ? "pipe" : 2;
  const child = spawn(command, args, { cwd: ROOT, stdio: ["ignore", to, to], env: { ...process.env, ...env } });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => (output += chunk));
  const stop = () => child.kill();
  process.once("exit", stop);
  const [code] = await once(child, "close");
  process.off("exit", stop);
  if (code === 0) return;
  process.stderr.write(output);
  throw new Error(`"${[path.basename(command), ...args].join(" ")}" failed. Its output is above.`);
}

/**
 * Waits for any other process that is installing or building in this folder.
 * @returns {Promise<() => void>}
 */
export function lockCheckout() {
  return takeLock(path.join(ROOT, ".setup.lock"), 15 * 60_000);
}

/**
 * @param {{ devTools: boolean }} needs
 * @returns {Promise<void>}
 */
export async function install({ devTools }) {
  if (isInstalled(devTools) && isGenerated()) return;
  const release = await lockCheckout();
  try {
    if (!isInstalled(devTools)) {
      if (HOME !== ROOT) throw new Error(`${NODE} is missing. Run "npm rebuild", with install scripts allowed.`);
      console.error("• Installing packages (once; about a minute)");
      // The engine warnings are about the system's Node, which only runs this file.
      await runStep("npm", ["ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"]);
    }
    if (!isGenerated()) {
      console.error("• Generating the database client");
      await runStep(NODE, [packageFile("prisma/build/index.js"), "generate", "--no-hints"], {
        quiet: true,
        env: {
          CHECKPOINT_DISABLE: "1",
          // Prisma would download this engine if it is missing, though `generate` never runs it.
          PRISMA_SCHEMA_ENGINE_BINARY: NODE,
        },
      });
      writeFileSync(GENERATED_FROM, readFileSync(SCHEMA));
    }
  } finally {
    release();
  }
}
