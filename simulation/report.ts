import { inspect } from "node:util";

const outcomeOf = ({ outcome = "crashed" }) => outcome;

function conditionsOf({ fault, fates, catchUp, hurry }) {
  return [
    `webhooks ${fates.join(", ")}`,
    fault && `${fault.kind} ${fault.times}× on ${fault.aim}`,
    catchUp !== null && "late webhooks arrive",
    hurry && "no wait for the worker",
  ].filter(Boolean);
}

/** A history in words. Clicks with one number came at once. */
function tell(told) {
  return told
    .map((entry) => {
      const { place, name, step, choice } = entry;
      const given = `${choice.price}; ${choice.item}; ${choice.card} card; option ${choice.option}`;
      return `${place + 1}. ${step.learner} ${name}: ${outcomeOf(entry)}\n     (${given}) [${conditionsOf(step).join("; ")}]`;
    })
    .join("\n");
}

/** How often each action was done and refused, which shows whether a run reached it at all. */
export function tally(results) {
  const told = results.flatMap((result) => result.told);
  const byName = Object.entries(Object.groupBy(told, ({ name }) => name)).sort();
  return byName
    .map(([name, entries]) => {
      const refusals = entries.map(outcomeOf).filter((outcome) => outcome.startsWith("refused: "));
      const reasons = Object.entries(Object.groupBy(refusals, (outcome) => outcome.slice("refused: ".length)));
      const refused = reasons.map(([reason, { length }]) => `${length} ${reason}`).join(", ");
      return `${String(entries.length).padStart(6)} ${name}${refused && ` (refused: ${refused})`}`;
    })
    .join("\n");
}

export function summarise(results, began) {
  const failed = results.filter(({ error }) => error).length;
  const repaired = results.filter(({ repair }) => repair).length;
  const seconds = Math.round((Date.now() - began) / 1000);
  return `${results.length} histories in ${seconds} s, ${repaired} of them with a repair: ${failed} failed.`;
}

export function describeFailure({ told, repair, error }, { seed, path, without }) {
  const { name, message, stack, actual, expected } = error;
  const values = typeof expected === "object" ? `\nFound: ${inspect(actual)}\nExpected: ${inspect(expected)}` : "";
  const removed = without.length > 0 ? ` --without ${without.join(" ")}` : "";
  return [
    name === "AssertionError" ? `${message}${values}` : stack,
    tell(told),
    ...(repair ? [`Then ${repair}().`] : []),
    `Replay: npm run simulate -- --seed ${seed} --path ${path}${removed}\n`,
  ].join("\n");
}
