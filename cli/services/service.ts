import { fork } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { ROOT } from "../boot/install.mjs";

export type Service = { name: string; exited: Promise<unknown>; stop: () => Promise<unknown> };

const STOP_PATIENCE_MS = 18_000;

/** Starts one of cli/processes/. `ready` fails if it exits first. */
export function startProcess(
  name: "web" | "worker" | "sandbox",
  options: object,
): Service & { ready: Promise<unknown> } {
  const child = fork(path.join(ROOT, "cli/processes", `${name}.ts`), [JSON.stringify(options)], {
    cwd: ROOT,
    execArgv: ["--import", import.meta.resolve("../boot/typescript.mjs")],
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  const exited = once(child, "exit");
  const failed = exited.then(() =>
    Promise.reject(new Error(`The ${name} process did not start. Its output is above.`)),
  );
  return {
    name: `The ${name} process`,
    exited,
    ready: Promise.race([once(child, "message"), failed]),
    async stop() {
      if (child.connected) child.disconnect();
      const force = setTimeout(() => child.kill("SIGKILL"), STOP_PATIENCE_MS);
      await exited;
      clearTimeout(force);
    },
  };
}
