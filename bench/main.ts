import { execFileSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { buildSite } from "../cli/services/build-site";
import { buildBaseline } from "./baseline";
import { report } from "./figures";
import { closeAll } from "./site";

const PARTS = ["webhooks", "pages", "reads", "latency", "scale", "renewals"];

const { values, positionals } = parseArgs({
  options: { renewals: { type: "string", default: "10000" }, learners: { type: "string", default: "100000" } },
  allowPositionals: true,
});
const sizes = { renewals: Number(values.renewals), learners: Number(values.learners) };
if (
  positionals.some((part) => !PARTS.includes(part)) ||
  !Object.values(sizes).every((size) => Number.isInteger(size) && size >= 10)
) {
  console.error(`Usage: npm run bench -- [${PARTS.join("] [")}] [--renewals N] [--learners N], with N at least 10`);
  process.exit(2);
}

execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: import.meta.dirname, stdio: "ignore" });
await buildSite(() => console.error("• Building the site"));
buildBaseline();

// The sites are in process groups of their own, which Ctrl-C does not reach.
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => closeAll().finally(() => process.exit(1)));

console.log(`Node ${process.version}, ${availableParallelism()} cores`);
for (const part of positionals.length > 0 ? positionals : PARTS) {
  console.log(`\n${part}`);
  try {
    await (await import(`./${part}.ts`)).measure(sizes);
  } catch (error) {
    report(`${part} broke off`, error.stack);
    process.exitCode = 1;
  } finally {
    await closeAll();
  }
}
