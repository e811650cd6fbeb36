// Runs the tests of the bucket against a store that is used in production, and that checks every signature.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempDisposableSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { runStep } from "../../cli/boot/install.mjs";
import { freePort } from "../../cli/services/ports";

const PYTHON = "/usr/bin/python3";

if (spawnSync("sh", ["-c", `${PYTHON} -c "import swift" && memcached -V`]).status !== 0) {
  if (process.getuid() !== 0) throw new Error("Install Debian's or Ubuntu's python3-swift and memcached first.");
  await runStep(
    "sh",
    ["-c", "apt-get update -qq && apt-get install -y -qq --no-install-recommends python3-swift memcached"],
    { env: { DEBIAN_FRONTEND: "noninteractive" } },
  );
}

using folder = mkdtempDisposableSync(path.join(tmpdir(), "bursar-swift-"));
const [port, cachePort, key, secret] = [await freePort(), await freePort(), "test:tester", crypto.randomUUID()];
const memcached = spawn("memcached", ["-l", "127.0.0.1", "-p", `${cachePort}`, "-u", "nobody"]);
const swift = spawn(
  PYTHON,
  [path.join(import.meta.dirname, "server.py"), folder.path, `${port}`, `${cachePort}`, key, secret],
  {
    stdio: ["ignore", "pipe", "inherit"],
  },
);
const exited = once(swift, "exit");
try {
  await Promise.race([
    once(swift.stdout, "data"),
    exited.then(() => Promise.reject(new Error("Swift did not start."))),
  ]);
  const S3_TEST_SERVER = JSON.stringify({ endpoint: `http://127.0.0.1:${port}`, key, secret });
  await runStep(process.execPath, ["node_modules/.bin/vitest", "run", "lib/media/s3-store.test.ts"], {
    env: { S3_TEST_SERVER },
  });
} finally {
  for (const server of [swift, memcached]) server.kill();
  await exited;
}
