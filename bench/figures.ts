export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
export const median = (values) => percentile(values, 0.5);

export const round = (value) => (typeof value === "number" ? Number(value.toPrecision(3)) : value);

/** Prints a figure. A target is `{atLeast}` or `{atMost}`. */
export function report(name, value, { atLeast, atMost } = {}) {
  const target = atLeast ? `at least ${atLeast}` : atMost !== undefined && `at most ${atMost}`;
  const verdict = (atLeast ? value >= atLeast : value <= atMost) ? "met" : "MISSED";
  console.log(`  ${name}: ${round(value)}${target ? `  (${target}: ${verdict})` : ""}`);
}

/** The median of each measure. They take turns, so that a busy moment of the machine falls on all of them. */
export async function inTurns(measures, rounds) {
  const results = Object.fromEntries(Object.keys(measures).map((name) => [name, []]));
  for (let turn = 0; turn < rounds; turn++) {
    for (const [name, measure] of Object.entries(measures)) results[name].push(await measure());
  }
  return Object.fromEntries(Object.entries(results).map(([name, values]) => [name, median(values)]));
}
