import type { Outcome } from "./stage";
import type { Summary } from "./summary";

/** One JSON object, in pieces, since it can be larger than the list. */
export async function* jsonReport(outcome: Outcome, summary: Summary): AsyncGenerator<string> {
  const spellings = {
    members: ["email", "name"],
    rejected: ["line", "reason"],
    warnings: ["line", "reason"],
  } satisfies Record<keyof Outcome, string[]>;
  yield "{";
  for (const [name, fields] of Object.entries(spellings)) {
    yield `"${name}":[`;
    let separator = "";
    for await (const rows of outcome[name as keyof Outcome]()) {
      if (rows.length === 0) continue;
      yield separator + JSON.stringify(rows, fields).slice(1, -1);
      separator = ",";
    }
    yield "],";
  }
  yield `"summary":${JSON.stringify(summary)}}\n`;
}

export async function* textReport({ rejected, warnings }: Outcome): AsyncGenerator<string> {
  for (const [verdict, batches] of Object.entries({ "is rejected": rejected, "has a warning": warnings })) {
    for await (const rows of batches())
      yield rows.map(({ line, reason }) => `Line ${line} ${verdict}: ${reason}\n`).join("");
  }
}
