/** Each field that changed, with its value before and after as text. Null stands for none. */
export type Changes = Record<string, [before: string | null, after: string | null]>;

const MAX_LENGTH = 200;

function spell(value: unknown): string | null {
  if (value === null || value === undefined || value === "") return null;
  if (value instanceof Date) return value.toISOString();
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

function shorten(text: string | null): string | null {
  return text && text.length > MAX_LENGTH
    ? `${text.slice(0, MAX_LENGTH).toWellFormed()}… (${text.length} characters)`
    : text;
}

export function changesBetween(before: object | null, after: object | null): Changes {
  const changes: Changes = {};
  for (const name of Object.keys({ ...before, ...after })) {
    const [was, is] = [before, after].map((side) => spell(side && Reflect.get(side, name))) as Changes[string];
    if (was !== is) changes[name] = [shorten(was), shorten(is)];
  }
  return changes;
}
