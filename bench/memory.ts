import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

/** The most resident memory, in MB, that any one process of a group had while `work` ran. */
export async function peakMegabytes(group, work) {
  let [peak, running] = [0, true];
  const watching = (async () => {
    for (; running; await sleep(200)) {
      const { stdout } = await promisify(execFile)("ps", ["-A", "-o", "pgid=,rss="]);
      for (const [, pgid, kilobytes] of stdout.matchAll(/(\d+) +(\d+)/g))
        if (Number(pgid) === group) peak = Math.max(peak, kilobytes / 1000);
    }
  })();
  await work.finally(() => (running = false));
  await watching;
  return peak;
}
