import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { readSecrets } from "../cli/services/data-dir";
import { freePort } from "../cli/services/ports";
import { runningPostgresUrl } from "../cli/services/postgres";
import { NO_SETTINGS, runSql } from "../test/environment";
import { sandboxControls } from "../test/sandbox-controls";

/** This environment without what npm and the checkout have added to it, so that the system's own Node is found. */
export const OPERATORS_SHELL = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|BURSAR_|TSX_|INIT_CWD)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(":")
    .filter((entry) => !entry.includes("node_modules"))
    .join(":"),
};

/** A place for a site of its own, and the commands that an operator would run on it: in this checkout, or as `bursar` in `cwd`. */
export async function newInstance(
  settings = {},
  { cwd = undefined, bursar = ["npm", "run", "-s", "bursar", "--"] } = {},
) {
  const folder = mkdtempSync(path.join(tmpdir(), "bursar-e2e-"));
  const [port, sandboxPort] = [await freePort(), await freePort()];
  const own = { PORT: `${port}`, SANDBOX_PORT: `${sandboxPort}`, DATA_DIR: folder, DEMO_HISTORY: "false" };
  const env = { ...(cwd ? OPERATORS_SHELL : process.env), ...NO_SETTINGS, ...own, ...settings };
  const dataDir = path.resolve(cwd ?? "", env.DATA_DIR || ".data");
  const runs = [];

  /** `npm start`, or a command of `bursar`, in a process group of its own, as a terminal gives it. */
  function launch(more = {}, command?) {
    const [program, ...args] = command ? [...bursar, ...command] : ["npm", "start"];
    const child = spawn(program, args, {
      cwd,
      env: { ...env, ...more },
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    const { promise: serving, resolve } = Promise.withResolvers();
    const run = { pid: child.pid, output: "", closed: once(child, "close"), serving, child };
    runs.push(run);
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => (run.output += chunk).includes("Press Ctrl-C") && resolve());
    }
    return run;
  }

  /** Resolves once it serves or has exited. */
  async function start(more?, command?) {
    const run = launch(more, command);
    await Promise.race([run.serving, run.closed]);
    return run;
  }

  return {
    folder,
    url: `http://localhost:${port}`,
    sandbox: sandboxControls(`http://127.0.0.1:${env.SANDBOX_PORT}`),
    launch,
    start,
    sql: (query) => runSql(runningPostgresUrl(dataDir, readSecrets(dataDir).postgres), query),
    command: (args, input?, more = {}) =>
      spawnSync(bursar[0], [...bursar.slice(1), ...args], { cwd, env: { ...env, ...more }, input, encoding: "utf8" }),
    async remove() {
      for (const { child, closed } of runs) {
        child.kill();
        await closed;
      }
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
