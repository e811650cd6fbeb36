import { runStep } from "../cli/boot/install.mjs";
import { buildSite } from "../cli/services/build-site";
import { installChromium } from "./chromium";

const failures = [];

/** After a failure nothing more starts. What is running finishes, since a package install must not be cut off. */
async function check(name, run) {
  if (failures.length > 0) return;
  console.log(`\n• ${name}`);
  const began = Date.now();
  try {
    await run();
    console.log(`✓ ${name}, ${Math.round((Date.now() - began) / 1000)} s`);
  } catch (error) {
    console.error(`✗ ${name}: ${error.message}`);
    failures.push(name);
  }
}

const tool = (name, ...args) => runStep(process.execPath, [`node_modules/.bin/${name}`, ...args]);

// Each of these uses one core or only the network. The type checker and the linter read types that the build writes.
await Promise.all([
  check("Chromium", installChromium),
  check("Prettier", () => tool("prettier", "--check", ".")),
  check("Build", () => buildSite(() => undefined)).then(() =>
    Promise.all([
      check("TypeScript", () => tool("tsc", "--noEmit")),
      check("ESLint", () => tool("eslint", "--max-warnings=0", ".")),
    ]),
  ),
]);
await check("Vitest", () => tool("vitest", "run"));
await check("Playwright", () => tool("playwright", "test", "--project=journeys"));

console.log(failures.length > 0 ? `\nFailed: ${failures.join(", ")}.` : "\nAll checks passed.");
process.exitCode = failures.length > 0 ? 1 : 0;
