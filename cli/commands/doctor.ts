import { styleText } from "node:util";
import { diagnose } from "../../lib/checkup/checklist";
import type { Finding } from "../../lib/checkup/finding";
import { environmentProblems } from "../../lib/config/check-environment";
import { countOf } from "../../lib/typed-text";
import { openDatabase } from "../services/with-database";

const MARKS = { ok: styleText("green", "✓"), warning: styleText("yellow", "!"), fault: styleText("red", "✗") };

async function examine(): Promise<Finding[]> {
  const fix = "Correct it in .env or in the environment.";
  const problems = environmentProblems(process.env);
  if (problems.length > 0) return problems.map((text) => ({ name: "Settings", status: "fault", text, fix }));
  return [
    { name: "Settings", status: "ok", text: "Each is well formed, and they fit together." },
    ...(await openDatabase(diagnose)),
  ];
}

/** Mends nothing, and does not migrate. Exits with 1 if there is a fault. */
export async function doctor({ json }: { json?: boolean }): Promise<void> {
  const findings = await examine();
  const { fault = [], warning = [] } = Object.groupBy(findings, ({ status }) => status);
  if (fault.length > 0) process.exitCode = 1;
  if (json) return console.log(JSON.stringify({ findings }, null, 2));
  for (const finding of findings) {
    console.log(`${MARKS[finding.status]} ${finding.name.padEnd(18)}${finding.text}`);
    if (finding.status !== "ok") console.log(`${" ".repeat(20)}${finding.fix}`);
  }
  console.log(`\n${countOf(fault.length, "fault")}, ${countOf(warning.length, "warning")}.`);
}
